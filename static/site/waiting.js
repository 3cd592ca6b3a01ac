// Shows how far the server has got with whatever a link or a button has asked of it.
const FIRST_LOOK_MS = 1500;
const BETWEEN_LOOKS_MS = 700;
const SENDING = { doing: "Sending the file" };

const notice = document.getElementById("waiting");
let wait = null; // The latest click's, which is the only one that the browser still waits for.

async function currentStep() {
  try {
    const step = await (await fetch("/waiting")).json();
    return step.doing ? step : null;
  } catch {
    return null;
  }
}

function show(step) {
  const words = notice.querySelector("span");
  const bar = notice.querySelector("progress");
  if (words.textContent !== `${step.doing}…`) words.textContent = `${step.doing}…`;
  if (step.total) bar.value = step.done / step.total;
  else bar.removeAttribute("value");
  notice.querySelector("small").textContent = `${Math.round((Date.now() - wait.startMs) / 1000)} s`;
  notice.hidden = false;
}

async function look(own) {
  const step = await currentStep();
  if (wait !== own) return;
  // The server hears of a file only when all of it has arrived.
  if (step) own.sending = false;
  if (!step && !own.sending) {
    notice.hidden = true;
    // A slow connection can deliver the request after the first look.
    if (Date.now() - own.startMs > 3 * FIRST_LOOK_MS) return;
  } else {
    show(step ?? SENDING);
  }
  setTimeout(look, BETWEEN_LOOKS_MS, own);
}

function begin(sending) {
  const secure = location.protocol === "https:" ? "; secure" : "";
  const name = crypto.getRandomValues(new Uint32Array(4)).join("-");
  // biome-ignore lint/suspicious/noDocumentCookie: the request leaves at once, and cookieStore would be too late.
  document.cookie = `worksnoise_wait=${name}; path=/; samesite=lax${secure}`;
  wait = { startMs: Date.now(), sending };
  setTimeout(look, FIRST_LOOK_MS, wait);
}

function end() {
  wait = null;
  notice.hidden = true;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link?.origin === location.origin && !link.hash && !event.defaultPrevented) begin(false);
});
document.addEventListener("submit", ({ target, defaultPrevented }) => {
  if (!defaultPrevented) begin([...target.elements].some((input) => input.files?.length));
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") end();
});
addEventListener("pageshow", ({ persisted }) => {
  if (persisted) end();
});
