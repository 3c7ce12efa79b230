// Entities on the map, as dots that queue, are served and move on.

const [WAITS, STAYS, PASSES, IS_LOST] = [0, 1, 2, 3];
const IN_A_ROW = 10;
const SPACING = 11.5;
const QUEUE_ROW = 36;
const SERVER_ROW = 55;
const COLOURS = 6;
const FADING = 700;

function svgElement(tag, attributes, parent) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return parent.appendChild(made);
}

class Crowd {
  constructor(svg, data) {
    Object.assign(this, { svg, data, dots: new Map(), places: new Map(), next: 0 });
    for (const each of svg.querySelectorAll(".figure, .load, .link text")) each.remove();
    this.boxes = data.nodes.map((node) => {
      const box = [...svg.querySelectorAll(".node")].find((each) => each.dataset.node === node.name);
      const { e: x, f: y } = box.transform.baseVal[0].matrix;
      const level = (name) => data.levels.indexOf(name);
      box.classList.remove("heavy");
      box.querySelector(".title").setAttribute("y", 20);
      const counts = [QUEUE_ROW, SERVER_ROW].map((row) =>
        svgElement("text", { class: "more", x: 59, y: row + 4 }, box),
      );
      return {
        ...node,
        x,
        y,
        counts,
        slots: svgElement("g", {}, box),
        duty: level(node.on_duty),
        busy: level(`${node.name}_busy`),
        down: level(`${node.name}_down`),
        most: 0,
      };
    });
    this.layer = svgElement("g", {}, svg);
  }

  // Going back starts again from the beginning.
  catchUp(step) {
    const { moves } = this.data;
    const passed = new Map();
    if (moves[this.next - 1]?.[0] > step) Object.assign(this, { next: 0, places: new Map() });
    for (; moves[this.next]?.[0] <= step; this.next += 1) {
      const [, entity, kind, box, state] = moves[this.next];
      const first = passed.get(entity)?.first ?? this.places.get(entity)?.box;
      this.places.delete(entity);
      if (state < PASSES) this.places.set(entity, { kind, box, state });
      passed.set(entity, { box, state, first: first ?? this.sourceOf(box) });
    }
    return passed;
  }

  sourceOf(box) {
    const link = this.data.links.find((each) => each.kind === "flow" && each.target === this.boxes[box].name);
    return Math.max(
      0,
      this.boxes.findIndex((each) => each.name === link?.source),
    );
  }

  put(dot, box, across, down) {
    dot.style.transform = `translate(${box.x + across}px, ${box.y + down}px)`;
  }

  show(step, levels, isSmooth) {
    const passed = this.catchUp(step);
    const rows = this.boxes.map(() => [0, 0]);
    const shown = new Set();
    this.svg.classList.toggle("moving", isSmooth);
    for (const [entity, { kind, box, state }] of this.places) {
      const place = rows[box][state]++;
      if (place >= IN_A_ROW) continue;
      if (!this.dots.has(entity)) {
        this.dots.set(entity, svgElement("circle", { class: `dot class-${kind % COLOURS}`, r: 4.5 }, this.layer));
        this.put(this.dots.get(entity), this.boxes[passed.get(entity)?.first ?? box], 0, QUEUE_ROW);
        if (isSmooth) getComputedStyle(this.dots.get(entity)).transform; // So that it is seen to come from there.
      }
      this.put(this.dots.get(entity), this.boxes[box], SPACING * place - 58, state === WAITS ? QUEUE_ROW : SERVER_ROW);
      shown.add(entity);
    }
    for (const [entity, dot] of this.dots) {
      if (shown.has(entity)) continue;
      const last = passed.get(entity);
      this.dots.delete(entity);
      if (last) this.put(dot, this.boxes[last.box], 0, last.state === IS_LOST ? -16 : SERVER_ROW - 10);
      dot.style.opacity = 0;
      setTimeout(() => dot.remove(), isSmooth ? FADING : 0);
    }
    this.boxes.forEach((box, k) => this.showServers(box, rows[k], levels));
  }

  showServers(box, counts, levels) {
    const onDuty = (box.duty >= 0 ? levels[box.duty] : Number(box.on_duty)) || 0;
    const down = levels[box.down] || 0;
    const busy = box.type === "pool" ? levels[box.busy] || 0 : 0;
    box.most = Math.max(box.most, onDuty);
    [counts[0], counts[1] + busy].forEach(
      (count, row) => (box.counts[row].textContent = count > IN_A_ROW ? count : ""),
    );
    const kinds = Array.from({ length: Math.min(box.most, IN_A_ROW) }, (_, k) =>
      k < busy ? "taken" : k >= onDuty ? "off" : k >= Math.min(onDuty, IN_A_ROW) - down ? "broken" : "free",
    );
    if (box.drawn === (box.drawn = kinds.join())) return;
    box.slots.replaceChildren();
    kinds.forEach((kind, k) => {
      const x = SPACING * k - 58;
      if (kind === "broken")
        svgElement("path", { class: "broken", d: `M${x - 5} ${SERVER_ROW - 5}l10 10m0 -10l-10 10` }, box.slots);
      else svgElement("circle", { class: `slot ${kind}`, cx: x, cy: SERVER_ROW, r: 5.3 }, box.slots);
    });
  }
}
