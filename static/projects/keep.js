// Keeps what is typed in a long form in this browser, until a page comes back that shows the server has it.
const PREFIX = "worksnoise:form:";

function currentValue(input) {
  return input.type === "checkbox" ? input.checked : input.value;
}

// What the input held when the server sent the page.
function servedValue(input) {
  if (input.type === "checkbox") return input.defaultChecked;
  if (input.tagName === "SELECT") return (input.querySelector("[selected]") ?? input.options[0]).value;
  return input.defaultValue;
}

function alike(one, other) {
  return String(one).trim() === String(other).trim();
}

function pageSaysSaved() {
  return document.querySelector(".callout.success") !== null;
}

function isChanged(input) {
  return !alike(currentValue(input), servedValue(input));
}

// A new record starts with the date and time of the moment, so those are kept even where nobody changed them.
function store(key, inputs, isNew, sent) {
  const kept = isNew ? inputs : inputs.filter(isChanged);
  const typed = kept.map((input) => [input.id, currentValue(input), servedValue(input)]);
  if (inputs.some(isChanged)) localStorage.setItem(key, JSON.stringify({ typed, sent }));
  else localStorage.removeItem(key);
}

// Returns whether anything was put back.
function restore(key, inputs, isNew) {
  const { typed = [], sent } = JSON.parse(localStorage.getItem(key) ?? "{}");
  if (sent && pageSaysSaved()) return false;
  let restored = false;
  for (const [id, value, served] of typed) {
    const input = inputs.find((candidate) => candidate.id === id);
    if (!input || alike(servedValue(input), value)) continue;
    // Never over what has been saved since.
    if (!isNew && !alike(servedValue(input), served)) continue;
    if (input.type === "checkbox") input.checked = value;
    else input.value = value;
    input.closest("details")?.setAttribute("open", "");
    restored = true;
  }
  return restored;
}

function keep(form) {
  // Not `form.action`, which an input named "action" hides.
  const key = PREFIX + new URL(form.getAttribute("action") ?? "", location.href).pathname;
  const isNew = form.dataset.keep === "new";
  const allInputs = form.querySelectorAll("textarea, select, input[type=text], input[type=checkbox]");
  const inputs = [...allInputs].filter((input) => !input.matches(":disabled"));
  if (restore(key, inputs, isNew)) {
    const notice = document.createElement("p");
    notice.className = "callout warning";
    notice.textContent = "What you last typed here was not saved. It has been put back.";
    form.prepend(notice);
  }
  store(key, inputs, isNew, false);
  form.addEventListener("input", () => store(key, inputs, isNew, false));
  form.addEventListener("submit", () => store(key, inputs, isNew, true));
}

// A step that has been taken can lead to a page without its form, so that page clears up for it.
function forgetSentForms() {
  for (const key of Object.keys(localStorage)) {
    if (key.startsWith(PREFIX) && JSON.parse(localStorage.getItem(key)).sent) localStorage.removeItem(key);
  }
}

try {
  for (const form of document.querySelectorAll("form[data-keep]")) keep(form);
  if (pageSaysSaved()) forgetSentForms();
} catch {
  // Storage is off. The forms still work.
}
