// Runs jobs on the model's WebAssembly, as `runtime/native/machine.py` does on machine code.

const WORD = 8;
const PAGE = 65536;
const STACK = 64 * PAGE;
const MOST_PAGES = 8192; // 512 MB.

// JavaScript has none. A series, and further out Laplace's continued fraction.
function erfc(x) {
  if (x < 0) return 2 - erfc(-x);
  let sum = x;
  if (x < 1.5) {
    for (let n = 1, term = x; term > 1e-18; n += 1) sum += term *= (2 * x * x) / (2 * n + 1);
    return 1 - (2 * Math.exp(-x * x) * sum) / Math.sqrt(Math.PI);
  }
  for (let n = x < 3 ? 140 : 45; n > 0; n -= 1) sum = x + n / 2 / sum;
  return x > 30 ? 0 : Math.exp(-x * x) / sum / Math.sqrt(Math.PI);
}

const C_LIBRARY = {
  log: Math.log,
  log10: Math.log10,
  log1p: Math.log1p,
  exp: Math.exp,
  expm1: Math.expm1,
  sin: Math.sin,
  cos: Math.cos,
  pow: (x, y) => (x === 1 ? 1 : Math.pow(x, y)),
  fmod: (x, y) => x % y,
  erfc,
};

class Halted extends Error {}

class Machine {
  constructor(model, parts) {
    Object.assign(this, { model, parts });
    this.memory = new WebAssembly.Memory({ initial: STACK / PAGE + 1, maximum: MOST_PAGES });
    const env = {
      __linear_memory: this.memory,
      __stack_pointer: new WebAssembly.Global({ value: "i32", mutable: true }, STACK),
      __indirect_function_table: new WebAssembly.Table({ initial: 0, element: "anyfunc" }),
      exchange: (_host, address, words) => BigInt(this.exchange(Number(address), Number(words))),
      ...Object.fromEntries(Object.entries(C_LIBRARY).map(([name, f]) => [`c.${name}`, f])),
    };
    this.ready = WebAssembly.instantiate(parts.code, { env }).then(
      ({ instance }) => (this.entry = instance.exports.run),
    );
  }

  // A block that is given back serves the next request of its size.
  exchange(address, words) {
    if (address) this.free.push(address);
    if (!words) return 0;
    const used = this.free.findIndex((each) => this.sizes.get(each) === words);
    if (used >= 0) return this.free.splice(used, 1)[0];
    const start = this.top;
    const missing = start + words * WORD - this.memory.buffer.byteLength;
    try {
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    } catch {
      return 0;
    }
    this.top += words * WORD;
    this.sizes.set(start, words);
    return start;
  }

  place(bytes) {
    const address = this.exchange(0, bytes.length / WORD + 1);
    if (!address) throw new Halted("the model needs more memory than a page may have");
    new Uint8Array(this.memory.buffer).set(bytes, address);
    return address;
  }

  // The rows of each stream's seeds that these replications read.
  seedsFor(first, count) {
    const [streams, rows, words] = this.model.world.seedShape;
    const shift = Number(this.model.paired);
    if (rows <= 1) return [this.parts.seeds, rows];
    const from = first >> shift;
    const taken = ((first + count - 1) >> shift) - from + 1;
    const size = words * WORD;
    const found = new Uint8Array(streams * taken * size);
    for (let k = 0; k < streams; k += 1) {
      found.set(
        this.parts.seeds.subarray((k * rows + from) * size, (k * rows + from + taken) * size),
        k * taken * size,
      );
    }
    return [found, taken];
  }

  // Gives each output as a list of rows, and the cells as they were left.
  run(row, first, count) {
    Object.assign(this, { top: STACK, free: [], sizes: new Map() });
    const layout = this.model.world;
    const [seedBytes, seedRows] = this.seedsFor(first, count);
    const [world, cells, conditions, seeds] = [
      this.parts.world,
      this.parts.cells,
      this.parts.conditions,
      seedBytes,
    ].map((each) => this.place(each));
    const words = () => new BigInt64Array(this.memory.buffer, world);
    const numbers = (at) => new Float64Array(this.memory.buffer, at);
    const settings = {
      first_replication: first,
      replications: count,
      offset: layout.offset,
      conditions,
      seeds,
      seed_rows: seedRows,
    };
    for (const [name, value] of Object.entries(settings)) words()[layout.at[name]] = BigInt(value);
    numbers(cells).set(row, layout.rowAt);
    const status = Number(this.entry(world, cells));
    if (status) throw new Halted(this.reason(status, numbers(cells).subarray(layout.faultValues)));
    const rowsOf = ({ length, items, width }) => {
      const start = Number(BigInt.asUintN(32, words()[items]));
      const rows = Number(words()[length]);
      const all = rows ? numbers(start).slice(0, rows * width) : [];
      return Array.from({ length: rows }, (_, k) => all.subarray(k * width, (k + 1) * width));
    };
    const outputs = Object.entries(this.model.outputs).map(([name, number]) => [name, rowsOf(layout.outputs[number])]);
    return { ...Object.fromEntries(outputs), cells: numbers(cells).slice(0, this.parts.cells.length / WORD) };
  }

  reason(status, values) {
    const halts = [
      "events follow one another for ever, and no time passes",
      "the run does not end",
      "too many events are pending",
      "it needs more memory than a page may have",
    ];
    if (status < 0) return halts[-1 - status];
    return this.model.faults[status - this.model.world.firstFault].replace(/\{(\d)\}/g, (_, k) =>
      Number(values[k].toPrecision(6)),
    );
  }
}
