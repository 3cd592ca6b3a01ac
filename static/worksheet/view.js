// Keeps the user's place while the server's answers are swapped in.
const form = document.getElementById("sheet");
const lastHtml = new WeakMap();

export const named = (name) => [...form.querySelectorAll(`[name="${CSS.escape(name)}"]`)];

export function textOf(input) {
  if (input.type === "checkbox") {
    const ticked = named(input.name).filter((box) => box.checked);
    return ticked.map((box) => box.value).join(" ") || "none";
  }
  // Feet carry their unit: another tab may change the method before this edit arrives.
  const inFeet = input.labels?.[0]?.querySelector(".unit")?.textContent === "(ft)";
  const text = input.value.trim();
  if (inFeet && /^[\d.,]+$/.test(text)) return `${text} ft`;
  return input.value;
}

function show(name, text) {
  for (const input of named(name)) {
    if (input.type === "checkbox") input.checked = text.split(" ").includes(input.value);
    else input.value = text;
  }
}

const isReason = (name) => name.includes(".reason.");

// A reason's text is left out, because the box that it was typed in has it already.
const withoutReasons = (html) => html.replace(/(<input type="text"[^>]*) value="[^"]*"/g, "$1");

// Swapping a region that has not changed would drop a click or the focus, and be read out again.
export function skipIfUnchanged({ detail }) {
  if (!detail.target.id.startsWith("live-")) return;
  const html = withoutReasons(detail.fragment.innerHTML);
  const shown = lastHtml.get(detail.target) ?? withoutReasons(detail.target.innerHTML);
  if (shown === html) detail.shouldSwap = false;
  lastHtml.set(detail.target, html);
}

// Returns a function that puts back, after a redraw, what only this tab knows.
export function notePlace() {
  const active = document.activeElement;
  const selection = [active.selectionStart, active.selectionEnd];
  const open = [...form.querySelectorAll("details[id][open]")].map((details) => details.id);
  const typing = ["q", "every"].includes(active.id) ? active.value : "";
  const { top, bottom } = active.getBoundingClientRect();
  const inView = bottom > 0 && top < innerHeight;
  return (unsent, wanted) => {
    for (const id of open) document.getElementById(id)?.setAttribute("open", "");
    for (const [, name, text] of unsent) {
      if (name.includes(".")) show(name, text);
    }
    const stillTyping = typing || unsent.some(([, name]) => name === active.name && name.includes("."));
    let target = stillTyping ? null : document.getElementById(wanted);
    target ??= document.getElementById(active.id);
    if (!target) return;
    target.closest("details:not([open])")?.setAttribute("open", "");
    if (typing) target.value = typing;
    const sameInput = target.id === active.id;
    target.focus({ preventScroll: sameInput });
    // The browser's own scroll anchor is replaced with the rest, and the page would jump.
    if (sameInput && inView) scrollBy(0, target.getBoundingClientRect().top - top);
    if (sameInput && selection[0] != null) target.setSelectionRange(...selection);
    if (typing) target.dispatchEvent(new Event("input"));
  };
}

// A question's figures can be swapped while its reason is being typed. Returns a function that mends that.
export function noteReason() {
  const active = document.activeElement;
  const selection = [active.selectionStart, active.selectionEnd];
  return (unsent) => {
    for (const [, name, text] of unsent) {
      if (isReason(name) && named(name)[0]?.value !== text) show(name, text);
    }
    if (active.isConnected || !isReason(active.id)) return;
    const box = document.getElementById(active.id);
    box?.focus({ preventScroll: true });
    box?.setSelectionRange(...selection);
  };
}

// The other inputs are never swapped, so they are told of their messages here.
export function markInputs() {
  for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  for (const message of form.querySelectorAll("[data-for]")) {
    for (const input of named(message.dataset.for)) {
      input.setAttribute("aria-describedby", `${message.id} hint-${input.name}`);
      if (message.className === "error") input.setAttribute("aria-invalid", "true");
    }
  }
}

export function moveAmongMatches(event) {
  const finder = event.target.closest(".finder");
  if (!finder) return;
  const stops = [...finder.querySelectorAll("input, button, a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    stops[stops.indexOf(event.target) + step]?.focus();
  } else if (event.key === "Escape") {
    stops[0].focus();
    document.getElementById("matches").replaceChildren();
  }
}

// Typing then replaces a figure: a tap on 1 and a 2 would otherwise make 12 or 21.
export function selectFiguresOnFocus() {
  const isFigure = (input) => input.matches('[inputmode="decimal"], :is(.field--day, .field--clock) input');
  let entering = null; // The input that a press is about to focus.
  let leftWithWindow = null; // Coming back to the window must not select what was half typed.
  form.addEventListener("focusout", ({ target }) => {
    leftWithWindow = document.hasFocus() ? null : target;
  });
  form.addEventListener("focusin", ({ target }) => {
    if (isFigure(target) && target !== leftWithWindow) target.select();
  });
  // A tap places the caret after the focus has moved.
  form.addEventListener("pointerdown", ({ target }) => {
    entering = target === document.activeElement ? null : target;
  });
  form.addEventListener("click", ({ target }) => {
    if (target === entering && isFigure(target)) target.select();
  });
}
