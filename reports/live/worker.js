// Runs the setting that the page asks for, and the study's own beside it, and tells the estimates as they come.

const JOB_SECONDS = 0.12;
const SECONDS_AHEAD = 3;
const FEW = 8;
const GROWTH = [
  [5, 1.8],
  [30, 1.3],
];
let machine;
let own;
let asked;
let isWorking = false;

function advance(study, most) {
  const pace = study.done ? Math.max(JOB_SECONDS, study.seconds / 2) / (study.seconds / study.done) : 0;
  const count = Math.min(most - study.done, Math.max(2, 2 * Math.floor(Math.min(pace, 30 * study.done) / 2)));
  const began = performance.now();
  study.add(machine.run(study.row, study.done, count), count);
  study.seconds += (performance.now() - began) / 1000;
}

function overloads(study) {
  const before = own.done ? own.growth() : [];
  const grows = ({ early, late, rose }, k) =>
    rose >= 0.75 &&
    late > 1.5 * (before[k]?.late ?? 0) &&
    GROWTH.some(([least, ratio]) => late >= least && late > ratio * early);
  return study.growth().filter(grows);
}

function tell(study) {
  const { model } = machine;
  const measures = {};
  for (const label of Object.keys(model.measures)) {
    const values = study.values(label);
    const found = interval(values, model.student);
    if (study !== own && own.done) {
      const before = own.values(label);
      const paired = interval(
        values.map((each, k) => each - before[k]),
        model.student,
      );
      found.change = {
        mean: own.done === study.done ? found.mean - interval(before, model.student).mean : paired.mean,
        half: paired.half,
      };
    }
    measures[label] = { ...found, isRough: study.rows.length >= FEW && study.occurrences(label) < FEW };
  }
  const values = model.fields.map(({ cell }) => (cell === null ? null : study.cells[cell]));
  const isDone = study.done === model.replications && own.done === model.replications;
  const volumes = study.crossings.map((count) => count / study.done);
  postMessage({ id: study.id, done: study.done, isDone, measures, values, volumes, overloads: overloads(study) });
  if (isDone) asked = null;
}

// One job at a time, so that a new setting is heard of in between.
function work() {
  const most = machine.model.replications;
  const study = asked;
  isWorking = Boolean(study) || (own.done < most && own.seconds < SECONDS_AHEAD);
  if (!isWorking) return;
  try {
    if (study && study.done < most) advance(study, most);
    const wanted = study ? study.done : most;
    if (own.done < wanted) advance(own, wanted);
    if (study) tell(study);
  } catch (error) {
    asked = null;
    isWorking = false;
    return postMessage({
      id: study?.id,
      reason: error instanceof Halted ? error.message : `the browser stopped it (${error.message})`,
    });
  }
  setTimeout(work);
}

onmessage = async ({ data: { model, parts, row, id } }) => {
  try {
    machine ??= new Machine(model, parts);
    await machine.ready;
  } catch (error) {
    return postMessage({ id, reason: `this browser cannot run it (${error.message})` });
  }
  own ??= new Study(
    machine.model,
    machine.model.row.map((each) => each ?? NaN),
  );
  postMessage({ id, isHeard: true });
  const isOwn = row?.every((each, k) => Object.is(each, own.row[k]));
  asked = row ? Object.assign(isOwn ? own : new Study(machine.model, row), { id }) : null;
  if (!isWorking) work();
};
