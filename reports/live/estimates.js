// From the rows of replications to estimates, as in `conclusions/pooling.py` and `analysis/binned.py`.

const sum = (values) => values.reduce((a, b) => a + b, 0);
const average = (values) => sum(values) / values.length;
const known = (values) => values.filter(Number.isFinite);

const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": Math.pow,
  negate: (a) => -a,
  sqrt: Math.sqrt,
  exp: Math.exp,
  ln: Math.log,
  log10: Math.log10,
};
const [LEAST, GREATEST, COUNT, GROUP, COPY] = [0, 1, 2, 3, 4];
const STEPS = 64;
const OCTAVES = 16;
const GROUP_BITS = 4;

function student(table, freedom) {
  const k = table.findIndex(([each]) => each >= freedom);
  const [[below, low], [above, high]] = [table[Math.max(0, k - 1)], table[k]];
  return below === above ? high : high + ((low - high) * (1 / freedom - 1 / above)) / (1 / below - 1 / above);
}

// The mean of independent values, and its half-width.
function interval(all, table) {
  const values = known(all);
  const mean = average(values);
  const n = values.length;
  if (values.every((each) => each === values[0])) return { mean: n ? values[0] : NaN, half: n > 1 ? 0 : NaN, seen: n };
  const half = student(table, n - 1) * Math.sqrt(sum(values.map((each) => (each - mean) ** 2)) / (n - 1) / n);
  return { mean, half, seen: values.filter(Boolean).length };
}

const leavesOf = (formula) =>
  formula.operands ? formula.operands.flatMap(leavesOf) : formula.places || formula.copies ? [formula] : [];

// A number for each member, or one for all.
function evaluate(formula, given, cells) {
  if (!formula.operands)
    return given.get(formula) ?? [formula.cell === null ? (formula.value ?? Infinity) : cells[formula.cell]];
  const [first, second = first] = formula.operands.map((each) => evaluate(each, given, cells));
  if (formula.operator === "item") return [first[Math.min(second[0], first.length) - 1]];
  if (formula.operator === "sum") return [(sum(first) * second[0]) / first.length];
  return (first.length > second.length ? first : second).map((_, k) =>
    OPERATORS[formula.operator](first[k] ?? first[0], second[k] ?? second[0]),
  );
}

const bits = new DataView(new ArrayBuffer(8));

// The exponent of a size and the first six bits after it.
function sizeKey(size) {
  bits.setFloat64(0, size);
  return bits.getUint32(0) >>> 14;
}

function groupOf(number) {
  const dropped = Math.max(0, 31 - Math.clz32(number) - GROUP_BITS);
  return (number >> dropped) << dropped;
}

function binned(rows) {
  const sizes = rows.map((row) => sizeKey(Math.min(Math.abs(row[LEAST]), Math.abs(row[GREATEST]))));
  const smallest = (Math.floor(sizes.reduce((a, b) => Math.max(a, b)) / STEPS) - OCTAVES + 1) * STEPS;
  const bins = new Map();
  rows.forEach((row, k) => {
    const key = Math.sign(row[LEAST]) * (sizes[k] < smallest ? 2 : sizes[k] + 4) + 0;
    if (!bins.has(key)) bins.set(key, { key, least: Infinity, greatest: -Infinity, count: 0, rows: [] });
    const bin = bins.get(key);
    Object.assign(bin, {
      least: Math.min(bin.least, row[LEAST]),
      greatest: Math.max(bin.greatest, row[GREATEST]),
      count: bin.count + row[COUNT],
    });
    bin.rows.push(row);
  });
  let end = 0;
  return [...bins.values()].sort((a, b) => a.key - b.key).map((bin) => ({ ...bin, end: (end += bin.count) }));
}

// A value for each of `count` replications, whose mean is the quantile and whose spread is its error.
function quantileValues(bins, p, count, table) {
  const total = bins.at(-1).end;
  const ranked = (rank) => {
    const { least, greatest, count, end } = bins.find((bin) => bin.end > rank);
    return least + ((rank - end + count) / Math.max(1, count - 1)) * (greatest - least);
  };
  const at = (share) => {
    const position = Math.min(Math.max(share, 0), 1) * (total - 1);
    const low = ranked(Math.floor(position));
    return low + (position % 1) * (ranked(Math.ceil(position)) - low);
  };
  const errors = new Map();
  const sizes = new Map();
  for (const bin of bins) {
    const below = Math.min(1, Math.max(0, (p * total - bin.end + bin.count) / bin.count));
    for (const row of bin.rows)
      errors.set(row[GROUP], (errors.get(row[GROUP]) ?? 0) + ((p - below) * row[COUNT]) / total);
  }
  const groups = Math.max(2, errors.size);
  const value = at(p);
  const margin =
    student(table, groups - 1) *
    Math.sqrt((sum([...errors.values()].map((each) => each * each)) * groups) / (groups - 1));
  const slope = margin > 1e-12 ? Math.max(at(p + margin) - value, value - at(p - margin)) / margin : 0;
  const homes = Array.from({ length: count }, (_, k) => groupOf(k));
  for (const home of homes) sizes.set(home, (sizes.get(home) ?? 0) + 1);
  const pulls = homes.map((home) => (slope * (errors.get(home) ?? 0) * count) / Math.sqrt(sizes.get(home)));
  const middle = average(pulls);
  return pulls.map((pull) => value + (pull - middle));
}

// All that the replications of one setting have given.
class Study {
  constructor(model, row) {
    Object.assign(this, { model, row, done: 0, seconds: 0, rows: [], bins: [], samples: [], crossings: [] });
  }

  add(found, count) {
    Object.assign(this, { done: this.done + count, cells: found.cells, made: new Map() });
    this.rows = this.rows.concat(found.measures);
    this.bins = this.bins.concat(found.bins);
    this.samples = this.samples.concat(found.samples);
    this.crossings = Array.from(found.crossings[0], (each, k) => each + (this.crossings[k] ?? 0));
  }

  once(key, make) {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key);
  }

  column(place) {
    const own = this.rows.map((row) => row[place]);
    if (this.model.inCycles)
      return own.length > 2 ? own.slice(1).map((each) => own[0] + (own.length - 2) * (own[0] - each)) : own.slice(0, 1);
    return this.model.paired
      ? Array.from({ length: own.length >> 1 }, (_, k) => own[2 * k] / 2 + own[2 * k + 1] / 2)
      : own;
  }

  // By member and replication.
  leaf({ places, copies, p }) {
    if (places) return places.map((place) => this.once(place, () => this.column(place)));
    const count = this.rows.length >> Number(this.model.paired);
    return copies.map((copy) => {
      const rows = this.bins.filter((row) => row[COPY] === copy && row[GROUP] < count);
      return rows.length
        ? quantileValues(
            this.once(`bins ${copy}`, () => binned(rows)),
            p,
            count,
            this.model.student,
          )
        : Array(count).fill(NaN);
    });
  }

  // Values that serve as independent replications do: for a pooled measure, the jackknife's.
  standIns({ at, member, formula }) {
    if (!formula) return this.column(at);
    const leaves = leavesOf(formula).map((leaf) => [leaf, this.leaf(leaf)]);
    const columns = leaves.flatMap(([, own]) => own);
    const telling = columns.filter((each) => each.some(Number.isFinite));
    const counted = columns[0].map((_, k) => telling.every((each) => Number.isFinite(each[k])));
    const others = sum(counted) - 1;
    const means = new Map(
      leaves.map(([leaf, own]) => [leaf, own.map((each) => average(known(each.filter((_, k) => counted[k]))))]),
    );
    const pick = (given) => evaluate(formula, given, this.cells).at(member) ?? evaluate(formula, given, this.cells)[0];
    const estimate = pick(means);
    const without = new Map();
    const shifts = counted.map((isCounted, k) => {
      for (const [leaf, own] of leaves)
        without.set(
          leaf,
          means.get(leaf).map((mean, m) => mean + (mean - own[m][k]) / others),
        );
      return isCounted ? pick(without) - estimate : NaN;
    });
    if (known(shifts).length !== others + 1) return [estimate];
    const middle = average(known(shifts));
    return shifts.map((shift) => estimate + others * (middle - shift));
  }

  values(label) {
    return this.once(`measure ${label}`, () => this.standIns(this.model.measures[label]));
  }

  // In how many replications the first part of a measure was not 0.
  occurrences(label) {
    const { at, member, formula } = this.model.measures[label];
    const { places } = formula ? leavesOf(formula)[0] : { places: [at] };
    return places ? this.rows.filter((row) => row[places[member] ?? places[0]]).length : Infinity;
  }

  // Each queue's mean length in the second and the last quarter of the run, and the share of runs in which it rose.
  growth() {
    const [start, end] = this.model.span;
    const runs = new Map();
    for (const row of this.samples) runs.set(row[0], [...(runs.get(row[0]) ?? []), row]);
    const lengthIn = (rows, line, quarter) => {
      const times = Array.from(
        { length: 16 },
        (_, k) => start + ((quarter + (k + 0.5) / 16) / 4) * ((end ?? rows.at(-1)[1]) - start),
      );
      return average(times.map((time) => (rows.find((row) => row[1] >= time) ?? rows.at(-1))[2 + line]));
    };
    return this.model.lines.map((name, line) => {
      const [early, late] = [1, 3].map((quarter) => [...runs.values()].map((rows) => lengthIn(rows, line, quarter)));
      return {
        name,
        early: average(early),
        late: average(late),
        rose: average(late.map((each, k) => each > early[k])),
      };
    });
  }
}
