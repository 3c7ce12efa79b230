// Plays a recorded replication on a graph, or on the map.

{% include "scripts/crowd.js" %}

const EVENTS_IN_A_SECOND = 12; // On average, at the ordinary speed.
const LONGEST_PAUSE = 1.5; // Seconds. A night in which nothing happens is skipped.
const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

function clockText(time, { clockUnit, timeUnit }) {
  if (!clockUnit) return `${time.toLocaleString("en", { maximumSignificantDigits: 5 })} ${timeUnit}`;
  const seconds = Math.round(time * clockUnit);
  const days = Math.floor(seconds / 86400);
  const week = days >= 7 ? `week ${Math.floor(days / 7) + 1} ` : "";
  return week + (days ? `${DAYS[days % 7]} ` : "") + new Date((seconds % 86400) * 1000).toISOString().slice(11, 19);
}

class Replay {
  constructor(section, graph, data, crowds = []) {
    this.part = (name) => section.querySelector(`[data-part=${name}]`);
    Object.assign(this, { graph, data, crowds, last: data.times.length - 1, playing: null });
    let levels = data.levels.map(() => 0);
    this.states = data.changes.map((changes) => {
      if (changes.length) levels = [...levels];
      for (let k = 0; k < changes.length; k += 2) levels[changes[k]] = changes[k + 1];
      return levels;
    });
    const span = data.times[this.last] - data.times[0];
    this.pace = span / (this.last / EVENTS_IN_A_SECOND);
    this.bars = [...section.querySelectorAll("[data-level]")].map((row) => {
      const values = this.states.map((state) => state[row.dataset.level] ?? 0);
      const [low, high] = [Math.min(0, ...values), Math.max(...values)];
      row.hidden = values.every((value) => value === values[0]);
      Object.assign(row.querySelector("meter"), { min: low, max: high });
      return row;
    });
    this.part("scrubber").max = this.last;
    this.part("scrubber").addEventListener("input", ({ target }) => this.stopAt(Number(target.value)));
    this.part("back").addEventListener("click", () => this.stopAt(this.step - 1));
    this.part("forward").addEventListener("click", () => this.stopAt(this.step + 1));
    this.part("play").addEventListener("click", () => (this.playing ? this.stopAt(this.step) : this.play()));
    this.stopAt(0);
  }

  stopAt(step) {
    cancelAnimationFrame(this.playing);
    this.playing = null;
    this.part("play").textContent = "Play";
    step = Math.max(0, Math.min(step, this.last));
    this.show(step, step, this.data.times[step]);
  }

  play() {
    if (this.step === this.last) this.stopAt(0);
    this.part("play").textContent = "Pause";
    const { times } = this.data;
    let before = performance.now();
    let clock = times[this.step];
    let owed = 0;
    const frame = (now) => {
      const seconds = Math.max(0, Math.min(0.1, (now - before) / 1000)) * this.part("speed").value;
      before = now;
      let step = this.step;
      if (this.pace > 0) {
        clock = Math.max(clock + seconds * this.pace, times[step + 1] - LONGEST_PAUSE * this.pace);
        while (step < this.last && times[step + 1] <= clock) step += 1;
      } else {
        owed += seconds * EVENTS_IN_A_SECOND;
        step = Math.min(this.last, step + Math.floor(owed));
        owed %= 1;
      }
      if (step >= this.last) return this.stopAt(this.last);
      if (step > this.step) this.show(this.step + 1, step, clock);
      else this.part("clock").textContent = clockText(clock, this.data);
      this.playing = requestAnimationFrame(frame);
    };
    this.playing = requestAnimationFrame(frame);
  }

  show(first, step, clock) {
    const { events, causes, names } = this.data;
    const levels = this.states[step];
    const isNear = Math.abs(step - this.step) < 100;
    this.step = step;
    this.graph?.show(
      events.slice(first, step + 1).map((event, k) => [event, causes[first + k]]),
      levels,
    );
    for (const crowd of this.crowds) crowd.show(step, levels, isNear);
    this.part("scrubber").value = step;
    this.part("clock").textContent = clockText(clock, this.data);
    this.part("event").textContent = `${numberText(step + 1)}: ${names[events[step]]}`;
    for (const row of this.bars) {
      row.querySelector("meter").value = levels[row.dataset.level] ?? 0;
      row.querySelector("b").textContent = numberText(levels[row.dataset.level]);
    }
  }
}
