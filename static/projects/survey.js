// The survey form: the server's verdict as you type, and nothing lost when the signal drops.
// A kept survey is a "draft" while it is typed, "waiting" once it is saved, and "refused" if the server finds a fault.
import { forget, keep, keptFor } from "./survey_store.js";

const RETRY_MS = 15_000;
const SEND_TIMEOUT_MS = 120_000;
const VERDICT_TIMEOUT_MS = 10_000;
const TYPING_PAUSE_MS = 300;
// These are likely to hold for the night's next reading.
const CARRIED_OVER = ["schedule", "day", "minutes", "kit", "surveyor", "location", "activity"];

const form = document.querySelector("#survey");
const outcome = document.querySelector("#outcome");
const outbox = document.querySelector("#outbox");
const faults = document.querySelector("#faults");
const photoInput = document.querySelector("#photos");
const inputs = [...form.querySelectorAll("input[type=text], select, textarea")];
const owner = form.dataset.owner;

let id = newId();
let photos = [];
let edited = false;
let verdictNumber = 0;
let verdictTimer;
let sending = Promise.resolve();
const savedNotices = [];

function newId() {
  return `${Date.now()}-${Math.random()}`;
}

function element(tag, className, words) {
  return Object.assign(document.createElement(tag), { className, textContent: words });
}

function button(words, action) {
  const made = element("button", "link", words);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

function current(state) {
  const texts = Object.fromEntries(inputs.map((input) => [input.name, input.value]));
  return { id, owner, state, texts, photos: [...photos] };
}

function post(url, texts, files, timeoutMs) {
  const body = new FormData();
  // Signing in again in another tab changes the token.
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  body.set("csrfmiddlewaretoken", cookie ? cookie[1] : form.elements.csrfmiddlewaretoken.value);
  for (const [name, text] of Object.entries(texts)) body.set(name, text);
  for (const file of files) body.append("photos", file, file.name);
  const headers = { Accept: "application/json" };
  return fetch(url, {
    method: "POST",
    body,
    headers,
    redirect: "manual",
    signal: AbortSignal.timeout(timeoutMs),
  });
}

async function showVerdict(number) {
  let html = null;
  try {
    const response = await post(form.dataset.verdict, current().texts, [], VERDICT_TIMEOUT_MS);
    if (response.ok) html = await response.text();
  } catch {
    // Said below.
  }
  if (number !== verdictNumber) return;
  outcome.classList.remove("stale");
  if (html === null)
    outcome.replaceChildren(element("p", "muted", "No verdict until the server can be reached."));
  else outcome.innerHTML = html;
}

function askForVerdict() {
  verdictNumber += 1;
  outcome.classList.add("stale");
  clearTimeout(verdictTimer);
  verdictTimer = setTimeout(showVerdict, TYPING_PAUSE_MS, verdictNumber);
}

function showFault(words) {
  faults.replaceChildren(element("p", "callout error", words));
  faults.scrollIntoView({ block: "center" });
}

async function keepDraft() {
  edited = true;
  try {
    await keep(current("draft"));
  } catch {
    faults.replaceChildren(
      element("p", "callout error", "This browser cannot keep the survey. Leave this page open."),
    );
  }
}

function showPhotos() {
  const items = [];
  for (const photo of photos) {
    const item = element("li", "", `${photo.name} `);
    item.append(
      button("Remove", () => {
        photos = photos.filter((other) => other !== photo);
        showPhotos();
        keepDraft();
      }),
    );
    items.push(item);
  }
  document.querySelector("#photo-list").replaceChildren(...items);
}

function showFaults(survey) {
  faults.replaceChildren();
  for (const fault of survey.faults ?? []) {
    faults.append(element("p", "callout error", fault.words));
    form.elements[fault.field]?.closest("details")?.setAttribute("open", "");
  }
  if (survey.faults) faults.scrollIntoView({ block: "center" });
}

function open(survey) {
  id = survey.id;
  photos = survey.photos;
  edited = true;
  for (const input of inputs) input.value = survey.texts[input.name] ?? "";
  showPhotos();
  showFaults(survey);
  askForVerdict();
}

function startAnother() {
  const { texts } = current();
  const carried = Object.fromEntries(CARRIED_OVER.map((name) => [name, texts[name]]));
  open({ id: newId(), texts: { ...carried, position: texts.position }, photos: [] });
  edited = false;
}

function notice(survey) {
  const name = `${survey.texts.address || "A survey"} ${survey.texts.time}`.trim();
  if (survey.state === "waiting") {
    const cause = survey.cause ?? "It will be sent when the signal returns, while this page is open.";
    return element("p", "callout warning", `${name} is kept on this device. ${cause}`);
  }
  const made = element(
    "p",
    "callout warning",
    `${name} is not saved${survey.faults ? ": it has a fault" : ""}. `,
  );
  const reopen = button("Open it", () => {
    open(survey);
    showOutbox();
  });
  const discard = button("Discard it", async () => {
    if (confirm(`Discard ${name} and its photos?`)) await forget(survey);
    showOutbox();
  });
  made.append(reopen, " · ", discard);
  return made;
}

async function showOutbox() {
  const others = (await keptFor(owner)).filter((survey) => survey.id !== id);
  outbox.replaceChildren(...savedNotices, ...others.map(notice));
}

// Returns the server's answer, or the survey's new state if it has to wait or be mended.
async function send(survey) {
  try {
    const response = await post(location.pathname, survey.texts, survey.photos, SEND_TIMEOUT_MS);
    if (response.ok) return await response.json();
    if (response.status === 422) return { state: "refused", faults: (await response.json()).faults };
    if (response.status === 413)
      return { state: "refused", faults: [{ words: "The photos are too large together." }] };
    if (response.status >= 500) return { cause: "The server is not answering. It will be tried again." };
    return { cause: "Sign in again in another tab, and it will be sent." };
  } catch {
    return { cause: undefined };
  }
}

// `justSaved` is the id of the survey that the person is waiting on.
async function sendWaiting(justSaved) {
  for (const survey of await keptFor(owner)) {
    if (survey.state !== "waiting") continue;
    const answer = await send(survey);
    const isAwaited = survey.id === justSaved && !edited;
    if (answer.url) {
      await forget(survey);
      const saved = element("p", "callout", "");
      saved.append(Object.assign(element("a", "", answer.words), { href: answer.url }));
      savedNotices.push(saved);
      const stillKept = await keptFor(owner);
      if (isAwaited && stillKept.length === 0) location.assign(answer.url);
    } else {
      await keep({ ...survey, ...answer });
      if (isAwaited && answer.faults) open({ ...survey, ...answer });
    }
  }
  await showOutbox();
}

function sendInTurn(justSaved) {
  sending = sending.then(() => sendWaiting(justSaved)).catch(() => {});
}

async function save(event) {
  event.preventDefault();
  const survey = current("waiting");
  // Checked here too, because with no signal the server cannot ask while the meter is still at hand.
  for (const name of ["address", "day", "time", "laeq_db"]) {
    if (!survey.texts[name].trim()) {
      showFault(`${form.elements[name].labels[0].textContent}: fill this in.`);
      return;
    }
  }
  try {
    await keep(survey);
  } catch {
    const answer = await send(survey);
    if (answer.url) location.assign(answer.url);
    else if (answer.faults) showFaults(answer);
    else showFault("It was not sent, and this browser cannot keep it. Leave this page open, and save again.");
    return;
  }
  startAnother();
  await showOutbox();
  outbox.scrollIntoView({ block: "center" });
  sendInTurn(survey.id);
}

async function startKeeping() {
  form.addEventListener("input", keepDraft);
  form.addEventListener("submit", save);
  photoInput.addEventListener("change", () => {
    photos.push(...photoInput.files);
    photoInput.value = "";
    showPhotos();
    keepDraft();
  });
  addEventListener("online", () => sendInTurn());
  setInterval(sendInTurn, RETRY_MS);
  await showOutbox().catch(() => {});
  sendInTurn();
}

form.addEventListener("input", askForVerdict);
addEventListener("online", askForVerdict);
askForVerdict();
if (owner) startKeeping();
