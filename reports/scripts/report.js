// Starts what needs a script. Everything else on the page is there without one.

document.documentElement.classList.add("scripted");

const stage = document.querySelector("#replay .stage");
const drawn = document.querySelector("#model .graph");
if (stage) {
  const data = JSON.parse(document.querySelector("#replay-data").textContent);
  const map = data.moves?.length ? document.querySelector("#findings .map") : null;
  const copy = (map ?? drawn) && stage.appendChild((map ?? drawn).cloneNode(true));
  copy?.querySelector(".note").remove();
  const crowds = map ? [...copy.querySelectorAll("svg")].map((svg) => new Crowd(svg, data)) : [];
  new Replay(stage.closest("section"), copy && !map ? new Graph(copy) : null, data, crowds);
}
if (drawn) new Graph(drawn).showView(1);

addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll("[data-printed]")) folded.open = true;
});

function inflated(text) {
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).blob();
}

for (const button of document.querySelectorAll("[data-csv]")) {
  button.addEventListener("click", async () => {
    const text = await inflated(button.dataset.csv);
    const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: button.dataset.file }).click();
  });
}
