// Starts what needs a script. Everything else on the page is there without one.

document.documentElement.classList.add("scripted");

const stage = document.querySelector("#replay .stage");
const drawn = document.querySelector("#model .graph");
if (stage) {
  const copy = drawn && stage.appendChild(drawn.cloneNode(true));
  copy?.querySelector(".key").remove();
  new Replay(stage.closest("section"), copy && new Graph(copy), JSON.parse(document.querySelector("#replay-data").textContent));
}
if (drawn) new Graph(drawn).showView(1);

for (const button of document.querySelectorAll("[data-csv]")) {
  button.addEventListener("click", async () => {
    const packed = Uint8Array.from(atob(button.dataset.csv), (letter) => letter.charCodeAt(0));
    const text = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).blob();
    const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: button.dataset.file }).click();
  });
}
