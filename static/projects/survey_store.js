// Surveys that the server does not have yet, photos included, kept in this browser.
const STORE = "surveys";

function opened() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("worksnoise-surveys", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE, { keyPath: "id" });
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

let database;

// Settles only when the change is on the disk.
async function inStore(mode, use) {
  database ??= opened();
  const transaction = (await database).transaction(STORE, mode);
  const request = use(transaction.objectStore(STORE));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export function keep(survey) {
  return inStore("readwrite", (store) => store.put(survey));
}

export function forget(survey) {
  return inStore("readwrite", (store) => store.delete(survey.id));
}

export async function keptFor(owner) {
  const surveys = await inStore("readonly", (store) => store.getAll());
  return surveys.filter((survey) => survey.owner === owner);
}
