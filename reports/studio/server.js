// Talking to the server. What it sends as `html` comes from templates that escape users' text.

export const $ = (selector) => document.querySelector(selector);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function notify(html, { offerReload = false } = {}) {
  $("#notice").hidden = !html;
  $("#notice span").innerHTML = html;
  $("#reload").hidden = !offerReload;
}

export const warningsHtml = (problems) => problems.map((each) => `<p class="warning">${each.html}</p>`).join("");

// Gives null if the request was called off or failed. Lines before the last are progress.
export async function ask(address, body, { signal, onProgress } = {}) {
  const sent =
    body instanceof Blob ? { body } : { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  try {
    const response = await fetch(address, { method: "POST", signal, ...sent });
    if (!response.ok) {
      notify(
        response.status === 413
          ? "That file is too large."
          : "The studio could not do that. The window in which it was started may say why.",
      );
      return null;
    }
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let text = "";
    for (let part; !(part = await reader.read()).done;) {
      text += part.value;
      for (let line; (line = /^\{"done": (.*)\}\n/.exec(text)); text = text.slice(line[0].length))
        onProgress?.(Number(line[1]));
    }
    return JSON.parse(text);
  } catch {
    if (!signal?.aborted)
      notify(
        "The studio does not answer. Your text is kept in this browser: start <code>nextevent studio</code> again.",
      );
    return null;
  }
}

// Each call of the function that this gives calls off the request before it.
export function latestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
