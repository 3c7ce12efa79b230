// Where entities go: one block, or several with their shares or conditions.

import { isText, number, redrawn, row, select, small, text } from "./basic.js";

const REST = "otherwise";

export function ways(label, value, set, context, { many }) {
  const keep = (fresh) => {
    value = fresh;
    set(value);
  };
  const spare = (used) =>
    context.destinations.find((each) => !used.includes(each) && each !== context.selected) ?? context.selected;

  function oneWay(change) {
    const first = value ?? "exit";
    const second = spare([first]);
    const branch = () => change(many && label === "to" ? [first, second] : { [second]: "0.5", [first]: REST });
    const options = [["", label === "to" ? "out of the model" : "not set"], ...context.destinations];
    return [row(select(label, options, value, change), small("Branch", branch, { ariaLabel: `Branch ${label}` }))];
  }

  function severalWays(change) {
    const isList = Array.isArray(value);
    const pairs = isList ? value.map((each) => [each, null]) : Object.entries(value);
    const arePlain = pairs.every(([name, share]) => context.destinations.includes(name) && isText(share));
    if (!arePlain) return [text(label, value, change)];
    const valueOf = (fresh) => {
      if (fresh.length === 1 && label === "to") return fresh[0][0];
      return isList ? fresh.map(([name]) => name) : Object.fromEntries(fresh);
    };
    const way = ([name, share], k) => {
      const retarget = (fresh) => change(valueOf(pairs.with(k, [fresh, pairs[k][1]])));
      const reshare = (fresh) => {
        pairs[k] = [name, fresh ?? REST];
        keep(valueOf(pairs));
      };
      const remove = () => {
        const others = pairs.toSpliced(k, 1);
        change(valueOf(others.with(-1, [others.at(-1)[0], REST])));
      };
      const amount = isList ? [] : number(`${label} ${name}: share`, share, reshare, context);
      const removal = pairs.length > 1 ? [small("×", remove, { ariaLabel: `Remove the way to ${name}` })] : [];
      return row(select(`${label} ${k + 1}`, context.destinations, name, retarget), ...amount, ...removal);
    };
    const add = () => change(valueOf([[spare(pairs.map(([name]) => name)), "0"], ...pairs]));
    return [...pairs.map(way), small("Another way", add)];
  }

  return redrawn((again) => {
    const change = (fresh) => {
      keep(fresh);
      again();
    };
    return isText(value) ? oneWay(change) : severalWays(change);
  });
}
