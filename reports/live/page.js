// The sliders of the live part, and what the worker finds for them.

const SLIDER_PAUSE = 40;
const LONGEST_SILENCE = 600; // Milliseconds.
const NEVER_IDLE = 97;
const HEAVY_LOAD = 85; // Per cent.

const brief = (number) =>
  number.toLocaleString("en", Math.abs(number) < 9.95 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });

// To the place of the half-width's second digit.
function withMargin(mean, half, unit, signed = false) {
  if (!Number.isFinite(mean)) return "no value";
  const places = half > 0 ? Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(half)))) : null;
  const digits =
    places === null
      ? { maximumSignificantDigits: 4 }
      : { minimumFractionDigits: places, maximumFractionDigits: places };
  const first = mean.toLocaleString("en", { ...digits, signDisplay: signed ? "exceptZero" : "auto" }).replace("-", "−");
  return `${first}${half > 0 ? ` ± ${half.toLocaleString("en", digits)}` : ""}${unit === "%" ? "" : " "}${unit}`.trim();
}

class Live {
  constructor(section, model, parts) {
    Object.assign(this, { section, model, parts, id: 0, moved: new Map() });
    this.part = (name) => section.querySelector(`[data-part=${name}]`);
    this.inputs = [...section.querySelectorAll("[data-parameter]")];
    this.rows = new Map(
      [...section.querySelectorAll("[data-live-measure]")].map((row) => [row.dataset.liveMeasure, row]),
    );
    this.inputs.forEach((input, k) => {
      const slider = input.parentElement.querySelector("[type=range]");
      slider.oninput = () => {
        input.value = slider.value;
        this.set(k, slider.value);
      };
      input.oninput = input.onchange = () => {
        slider.value = input.value;
        this.set(k, input.value);
      };
    });
    this.part("stop").onclick = () => this.stop();
    this.part("reset").onclick = () => {
      this.moved.clear();
      this.inputs.forEach(
        (input, k) => (input.value = input.parentElement.querySelector("[type=range]").value = model.fields[k].value),
      );
      this.changed();
    };
  }

  start() {
    const source = new Blob([document.querySelector("#live-worker").textContent], { type: "text/javascript" });
    this.worker?.terminate();
    this.worker = new Worker(URL.createObjectURL(source));
    this.worker.onmessage = ({ data }) => data.id === this.id && this.hear(data);
    this.worker.onerror = () => this.hear({ reason: "this browser does not let the page run it" });
    this.worker.postMessage({ model: this.model, parts: this.parts });
  }

  set(k, text) {
    if (this.moved.get(k) === text) return;
    this.moved.set(k, text);
    this.changed();
  }

  mistake() {
    for (const [k, text] of this.moved) {
      const {
        name,
        is_fixed,
        range: {
          limits: [low, high],
        },
      } = this.model.fields[k];
      const value = text === "" ? NaN : Number(text);
      if (!Number.isFinite(value)) return `${name} needs a number`;
      if (is_fixed && value !== Number(this.model.fields[k].value))
        return `${name} sets the shape of the model, which only nextevent itself can change`;
      if (value < (low ?? -Infinity)) return `${name} cannot be below ${low}`;
      if (value > (high ?? Infinity)) return `${name} cannot be above ${high}`;
    }
    return "";
  }

  changed() {
    this.id += 1;
    clearTimeout(this.timer);
    this.part("reset").disabled = !this.moved.size;
    this.setBusy(true);
    if (this.mistake()) return this.fail(this.mistake());
    const row = this.model.row.map((each) => each ?? NaN);
    for (const [k, text] of this.moved) row[this.model.fields[k].position] = Number(text);
    this.timer = setTimeout(() => {
      if (!this.worker) this.start();
      this.worker.postMessage({ id: this.id, row });
      // A worker that is deep in a long replication hears nothing.
      this.timer = setTimeout(() => {
        this.start();
        this.worker.postMessage({ id: this.id, row });
      }, LONGEST_SILENCE);
    }, SLIDER_PAUSE);
  }

  setBusy(isBusy) {
    this.section.ariaBusy = isBusy;
    this.part("stop").hidden = !isBusy;
    if (isBusy) this.section.classList.add("stale");
  }

  stop() {
    clearTimeout(this.timer);
    this.worker?.terminate();
    this.worker = null;
    this.id += 1;
    this.setBusy(false);
    this.part("status").textContent = this.section.matches(".stale")
      ? "Stopped before this setting had any figures."
      : `Stopped. ${this.part("status").textContent}`;
  }

  warn(text) {
    Object.assign(this.part("trouble"), { textContent: text.replaceAll("`", ""), hidden: !text });
  }

  fail(reason) {
    this.worker?.postMessage({ id: -1 });
    this.setBusy(false);
    this.warn(`This setting cannot be run: ${reason}.`);
    this.part("status").textContent = "";
    for (const row of this.rows.values()) row.dataset.mean = row.cells[1].textContent = row.cells[2].textContent = "";
  }

  hear(found) {
    clearTimeout(this.timer);
    if (found.reason) return this.fail(found.reason);
    if (found.isHeard) return;
    for (const [label, row] of this.rows) this.showRow(row, found.measures[label]);
    this.inputs.forEach(
      (input, k) => !this.moved.has(k) && found.values[k] !== null && (input.value = found.values[k]),
    );
    this.drawMap(found);
    this.warn(this.overload(found));
    const runs = `${found.done.toLocaleString("en")} of ${this.model.replications.toLocaleString("en")} runs`;
    this.part("status").textContent =
      `From ${runs}. These figures skip the study’s other checks: of skewness, rare events, the warm-up and those still inside.`;
    this.section.classList.remove("stale");
    if (found.isDone) this.setBusy(false);
  }

  showRow(row, { mean, half, change, isRough }) {
    const { unit, bound, sign } = row.dataset;
    const factor = Number(row.dataset.factor);
    const [slack, arm] = [sign * (mean * factor - bound), half * factor];
    const verdict =
      bound === undefined
        ? ""
        : slack >= arm && !isRough
          ? "meets its target"
          : slack < -arm
            ? "misses its target"
            : "too near its target to tell";
    row.dataset.mean = Number.isFinite(mean) ? mean : "";
    row.cells[1].textContent =
      withMargin(mean * factor, arm, unit) + (isRough && Number.isFinite(mean) ? " (few seen)" : "");
    if (verdict)
      row.cells[1].append(Object.assign(document.createElement("span"), { className: "note", textContent: verdict }));
    const isClear = Math.abs(change?.mean) > change?.half && !(isRough && change.half === 0);
    const size = change && withMargin(change.mean * factor, change.half * factor, unit.replace("%", "points"), true);
    row.cells[2].textContent = !Number.isFinite(change?.mean)
      ? ""
      : isClear
        ? size
        : change.half || isRough
          ? "none clear"
          : "none";
  }

  scaled(found, label) {
    return found.measures[label].mean * this.rows.get(label)?.dataset.factor;
  }

  overload(found) {
    const [grown] = found.overloads;
    if (grown)
      return `This setting overloads the system: ${grown.name} grows from about ${brief(grown.early)} to ${brief(grown.late)}, so the waits depend on how long it runs.`;
    const isFull = (label) =>
      /utilisation$/.test(label) &&
      this.scaled(found, label) >= NEVER_IDLE &&
      found.measures[label].change?.mean > 0.01;
    const full = [...this.rows.keys()].find(isFull);
    return full
      ? `This setting may overload the system. ${this.rows.get(full).cells[0].textContent}: ${brief(this.scaled(found, full))}%.`
      : "";
  }

  drawMap(found) {
    const place = this.part("map");
    const original = document.querySelector("#findings .map");
    if (!original) return;
    if (!place.firstChild) {
      place.append(original.cloneNode(true));
      place.querySelector(".note").remove();
    }
    for (const text of place.querySelectorAll("[data-figure]")) {
      const value = this.scaled(found, text.dataset.figure);
      text.textContent = Number.isFinite(value) ? text.dataset.form.replace("{}", brief(value)) : "";
    }
    for (const bar of place.querySelectorAll("[data-load]")) {
      bar.setAttribute("stroke-dasharray", `${this.scaled(found, bar.dataset.load) || 0} 200`);
      bar.parentElement.classList.toggle("heavy", this.scaled(found, bar.dataset.load) >= HEAVY_LOAD);
    }
    for (const text of place.querySelectorAll("[data-volume]")) {
      const { source, target } = text.parentElement.dataset;
      const { factor, most } = text.closest("svg").dataset;
      const counts = this.model.ways.map(([from, to], k) => (from === source && to === target ? found.volumes[k] : 0));
      const volume = factor * counts.reduce((a, b) => a + b, 0);
      text.textContent = brief(volume);
      text.parentElement.style.strokeWidth = 1 + 2.5 * Math.min(1.5, volume / most);
    }
  }
}

(async (section) => {
  if (!section) return;
  // A value that is typed while the model is being unpacked must not be lost.
  const early = new Set();
  const note = ({ target }) => {
    early.add(target);
    section.ariaBusy = true;
  };
  for (const kind of ["input", "change"]) section.addEventListener(kind, note);
  const bytes = async (text) => new Uint8Array(await (await inflated(text)).arrayBuffer());
  const { parts, ...model } = JSON.parse(
    await (await inflated(document.querySelector("#live-data").textContent)).text(),
  );
  const live = new Live(
    section,
    model,
    Object.fromEntries(await Promise.all(Object.entries(parts).map(async ([name, text]) => [name, await bytes(text)]))),
  );
  for (const kind of ["input", "change"]) section.removeEventListener(kind, note);
  live.start();
  for (const input of early) input.oninput();
})(document.querySelector("#live"));
