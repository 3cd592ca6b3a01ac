// Sends what is typed, one request at a time so that no older answer can land last. It calculates nothing.
import { ACTION, csrfToken, deliverLeftovers, Journal } from "./journal.js";
import {
  markInputs,
  moveAmongMatches,
  named,
  notePlace,
  noteReason,
  selectFiguresOnFocus,
  skipIfUnchanged,
  textOf,
} from "./view.js";

const PAUSE_MS = 40;
const RETRY_MS = 2000;
const TROUBLE = {
  401: "You have been signed out. Sign in again in another tab, and saving will carry on.",
  403: "This sheet can no longer be changed from this browser.",
  404: "This sheet is no longer on the server.",
};

const byId = (id) => document.getElementById(id);
const form = byId("sheet");
const sender = byId("sender");
const adviser = byId("adviser");
const banner = byId("banner");
const state = () => byId("state").dataset;
const journal = new Journal(state().url);
let inFlight = null; // What the request under way carries.
let turnTo = null; // The activity or neighbour to show next.
let onward = null; // Where to go once everything is saved.
let timer;
let putBack; // Restores the user's place after a redraw.
let putReasonBack; // The same, after only live regions were swapped.

function statusText(outdated) {
  if (outdated) return banner.hidden ? "Saving…" : "Not saved";
  return state().revision === "0" ? "" : "Saved";
}

function setStatus() {
  const outdated = journal.edits.length > 0 || turnTo !== null;
  form.classList.toggle("is-outdated", outdated);
  if (outdated) form.classList.add("advice-outdated");
  const saved = byId("saved");
  const text = statusText(outdated);
  if (saved && saved.textContent !== text) saved.textContent = text;
}

function sendAfter(delayMs) {
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (!inFlight) htmx.trigger(sender, "send");
  }, delayMs);
}

export function record(key, text) {
  // From the first edit the address is the sheet's own, so that reload and Back return to it.
  if (location.pathname + location.search !== journal.url) history.replaceState(null, "", journal.url);
  journal.add(key, text);
  setStatus();
  sendAfter(key === ACTION ? 0 : PAUSE_MS);
}

function clearInput(id) {
  const input = byId(id);
  if (input) input.value = "";
}

function act(command) {
  // A double click would remove a thing twice, and the refusal would take the place of Undo.
  const alreadyWaiting = journal.edits.some(([, key, text]) => key === ACTION && text === command);
  if (alreadyWaiting && /^(remove|remove_band|apply|apply_ticked|cautious|confirm|withdraw):/.test(command))
    return;
  // A command can end in the name of an input, in braces, which stands for that input's text.
  const filledIn = command.replace(/\{(q|every|changes)\}$/, (_, name) => textOf(named(name)[0]));
  record(ACTION, filledIn);
  if (command.startsWith("add:")) {
    byId("matches").replaceChildren();
    clearInput("q");
  }
  if (command.endsWith("{every}")) clearInput("every");
}

function hiddenInput(name, value) {
  return Object.assign(document.createElement("input"), { type: "hidden", name, value });
}

function goOn() {
  const leaving = Object.assign(document.createElement("form"), { method: "post", action: journal.url });
  leaving.append(hiddenInput("then", onward), hiddenInput("csrfmiddlewaretoken", csrfToken()));
  onward = null;
  document.body.append(leaving);
  leaving.requestSubmit();
}

form.addEventListener("input", ({ target }) => {
  if (target.name?.includes(".")) record(target.name, textOf(target));
});

form.addEventListener("keydown", (event) => {
  moveAmongMatches(event);
  if (event.key !== "Enter") return;
  // Enter in a reason presses the button beside it.
  const command =
    event.target.dataset.enter ?? event.target.closest(".field--reason")?.nextElementSibling.value;
  if (!command) return;
  event.preventDefault();
  if (event.target.value.trim()) act(command);
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  const { name, value } = event.submitter ?? {};
  if (name === ACTION) return act(value);
  if (name === "dismiss") return byId("notice").replaceChildren();
  if (name === "show") turnTo = value;
  if (name === "then") onward = value;
  if (onward && !journal.edits.length) return goOn();
  setStatus();
  sendAfter(0);
});

// Setbacks take many recalculations, which the server is spared while nobody can see them.
function sayWhatIsFolded(parameters) {
  if (!byId("setbacks")?.open) parameters.folded = "setbacks";
}

function askForSetbacks() {
  if (byId("setbacks")?.open && byId("setbacks-wanted")) htmx.trigger(adviser, "ask");
}

form.addEventListener("toggle", askForSetbacks, { capture: true });

sender.addEventListener("htmx:configRequest", ({ detail }) => {
  inFlight = { count: journal.count, turnTo, revision: state().revision };
  detail.path = journal.url;
  detail.headers["X-CSRFToken"] = csrfToken();
  detail.parameters.tab = journal.tab;
  detail.parameters.revision = inFlight.revision;
  detail.parameters.edits = JSON.stringify(journal.edits);
  if (turnTo) detail.parameters.show = turnTo;
  sayWhatIsFolded(detail.parameters);
});

sender.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // Anything else, such as a captive portal's page, must not pass for an acknowledgement.
  inFlight.answered = detail.xhr.status === 200 && detail.xhr.responseText.includes('id="state"');
  detail.shouldSwap = inFlight.answered;
  putBack = notePlace();
  putReasonBack = noteReason();
});

sender.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
  const sent = inFlight;
  inFlight = null;
  if (sent.answered) return received(sent);
  let message = xhr.status === 429 ? xhr.responseText : TROUBLE[xhr.status];
  message ??= "You are offline, or the server is not answering. Still trying.";
  if (journal.edits.length) {
    message += " What you typed is kept in this browser. The figures are out of date until it is saved.";
  }
  banner.textContent = message;
  banner.hidden = false;
  setStatus();
  sendAfter(RETRY_MS);
});

function askForFinerPlan() {
  if (form.querySelector(".street-headline") && byId("live-scene")) htmx.trigger(adviser, "ask");
}

function received(sent) {
  const { url, revision, focus, redrawn } = state();
  banner.hidden = true;
  journal.url = url;
  journal.acknowledge(sent.count);
  if (turnTo === sent.turnTo) turnTo = null;
  if (revision !== "0" || sent.turnTo) history.replaceState(null, "", url);
  if (redrawn !== undefined) {
    htmx.process(byId("editor"));
    putBack(journal.edits, focus);
    form.classList.remove("advice-outdated");
    askForFinerPlan();
  } else {
    putReasonBack(journal.edits);
  }
  markInputs();
  setStatus();
  document.dispatchEvent(new CustomEvent("sheet:saved"));
  if (journal.edits.length || turnTo) sendAfter(PAUSE_MS);
  else if (onward) goOn();
  else if (form.classList.contains("advice-outdated")) htmx.trigger(adviser, "ask");
}

adviser.addEventListener("htmx:configRequest", ({ detail }) => {
  adviser.askedFor = journal.url;
  detail.path += new URL(journal.url, location).search;
  sayWhatIsFolded(detail.parameters);
});

// The card may have been unfolded while the answer was on its way.
adviser.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.successful && !journal.edits.length && detail.requestConfig.parameters.folded) askForSetbacks();
});

adviser.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const current =
    detail.xhr.getResponseHeader("X-Revision") === state().revision && adviser.askedFor === journal.url;
  detail.shouldSwap = current && !journal.edits.length;
  if (detail.shouldSwap) form.classList.remove("advice-outdated");
});

for (const trouble of ["htmx:sendError", "htmx:timeout", "htmx:responseError"]) {
  adviser.addEventListener(trouble, () => sendAfter(RETRY_MS));
}

document.addEventListener("htmx:oobBeforeSwap", skipIfUnchanged);
selectFiguresOnFocus();
addEventListener("load", askForFinerPlan);

// Coming back to this tab, ask whether another has changed the sheet.
addEventListener("focus", () => {
  if (state().revision !== "0") sendAfter(0);
});
addEventListener("pageshow", (event) => {
  if (event.persisted) sendAfter(0);
});
addEventListener("online", () => sendAfter(0));
addEventListener("pagehide", () => journal.sendWhileLeaving());
addEventListener("beforeunload", (event) => {
  if (journal.edits.length && !journal.stored) event.preventDefault();
});

function changedSinceServed(input) {
  if (input.type === "checkbox") return input.checked !== input.defaultChecked;
  return input.value !== input.defaultValue;
}

// Whatever was typed before this script ran.
for (const input of form.querySelectorAll("input[name*='.']")) {
  if (changedSinceServed(input)) record(input.name, textOf(input));
}

deliverLeftovers(journal.tab).then((urls) => {
  if (urls.some((url) => url.includes(state().sheet))) sendAfter(0);
  else if (urls.length && location.pathname === "/" && !journal.count) location.assign(urls[0]);
});
