// A drawn graph that can be zoomed, switched between its views, and made to show one step of a replication.

const PLACES_IN_A_QUEUE = 11;
const SMALLEST_LEGIBLE = 0.6;

function numberText(value) {
  return value === null
    ? "never"
    : value.toLocaleString("en", { maximumSignificantDigits: Number.isInteger(value) ? 15 : 4 });
}

class Graph {
  constructor(figure) {
    this.figure = figure;
    this.frame = figure.querySelector(".frame");
    this.views = [...figure.querySelectorAll(".view")];
    this.zoom = null; // Null leaves the size to the frame.
    this.lit = [];
    this.byEvent = this.index("events");
    this.byLink = this.index("links");
    this.gauges = [...figure.querySelectorAll(".gauge")];
    figure.querySelector(".tools").addEventListener("click", ({ target }) => {
      if (target.dataset.view) this.showView(Number(target.dataset.view));
      if (target.dataset.zoom)
        this.resize(target.dataset.zoom === "fit" ? this.fitting() : this.scale * target.dataset.zoom);
    });
    this.frame.addEventListener("pointermove", ({ buttons, pointerType, movementX, movementY }) => {
      if (buttons === 1 && pointerType === "mouse") this.frame.scrollBy(-movementX, -movementY);
    });
    new ResizeObserver(() => this.resize(this.zoom)).observe(figure);
    this.showView(0);
  }

  index(key) {
    const found = new Map();
    for (const element of this.figure.querySelectorAll(`[data-${key}]`)) {
      for (const each of element.dataset[key].split(" ")) found.set(each, [...(found.get(each) ?? []), element]);
    }
    return found;
  }

  showView(number) {
    this.view = Math.min(number, this.views.length - 1);
    this.views.forEach((view, k) => (view.hidden = k !== this.view));
    for (const button of this.figure.querySelectorAll("[data-view]")) {
      button.setAttribute("aria-pressed", Number(button.dataset.view) === this.view);
    }
    this.drawing = this.views[this.view].querySelector("svg");
    this.resize(null);
  }

  fitting() {
    return Math.min(1, this.frame.clientWidth / this.drawing.getAttribute("width"));
  }

  resize(zoom) {
    const { frame } = this;
    const middle = [
      (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth,
      (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight,
    ];
    this.zoom = zoom && Math.min(4, Math.max(zoom, this.fitting() / 2));
    this.scale = this.zoom ?? Math.max(SMALLEST_LEGIBLE, this.fitting());
    this.drawing.style.width = `${Math.floor(this.scale * this.drawing.getAttribute("width"))}px`;
    if (zoom)
      frame.scrollTo(
        middle[0] * frame.scrollWidth - frame.clientWidth / 2,
        middle[1] * frame.scrollHeight - frame.clientHeight / 2,
      );
  }

  clear() {
    this.show([], []);
  }

  // `steps` are pairs of an event's number and that of its cause.
  show(steps, levels) {
    for (const element of this.lit) element.classList.remove("lit");
    this.lit = steps.flatMap(([event, cause]) => [
      ...(this.byEvent.get(`${event}`) ?? []),
      ...(this.byLink.get(`${cause}-${event}`) ?? []),
    ]);
    for (const element of this.lit) element.classList.add("lit");
    for (const gauge of this.gauges) {
      const values = gauge.dataset.levels.split(" ").map((k) => levels[k]);
      const total = values.includes(null) ? null : values.reduce((a, b) => a + b);
      gauge.querySelector(".count").textContent = levels.length ? numberText(total) : "";
      gauge
        .querySelector(".dots")
        ?.setAttribute("d", total ? `M83 17h${-7.8 * (Math.min(total, PLACES_IN_A_QUEUE) - 0.5)}` : "");
    }
  }
}
