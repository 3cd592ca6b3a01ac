// The edits that the server has not yet acknowledged. They are kept in the browser's storage,
// so that they outlive a reload, a closed tab and a dropped connection.
const PREFIX = "worksnoise:unsaved:";
export const ACTION = "action";

export function csrfToken() {
  // The cookie, not the form: signing in from another tab changes the token.
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  return cookie ? cookie[1] : document.querySelector("[name=csrfmiddlewaretoken]").value;
}

function body({ tab, edits }) {
  return new URLSearchParams({ tab, edits: JSON.stringify(edits), csrfmiddlewaretoken: csrfToken() });
}

export class Journal {
  tab = crypto.getRandomValues(new Uint32Array(2)).join("-");
  edits = []; // Each is [number, key, text].
  count = 0;

  constructor(url) {
    this.url = url;
  }

  add(key, text) {
    // Only the latest text of an input matters, unless an action came between.
    const earlier = this.edits.findLastIndex(([, other]) => other === key || other === ACTION);
    if (key !== ACTION && this.edits[earlier]?.[1] === key) this.edits.splice(earlier, 1);
    this.count += 1;
    this.edits.push([this.count, key, text]);
    this.store();
  }

  acknowledge(count) {
    this.edits = this.edits.filter(([number]) => number > count);
    this.store();
  }

  store() {
    try {
      if (this.edits.length) localStorage.setItem(PREFIX + this.tab, JSON.stringify(this));
      else localStorage.removeItem(PREFIX + this.tab);
      this.stored = true;
    } catch {
      this.stored = false;
    }
  }

  sendWhileLeaving() {
    if (this.edits.length) navigator.sendBeacon(this.url, body(this));
  }
}

// Delivers what other tabs left behind, and returns the addresses of their sheets.
// Sending an edit twice is harmless: the server knows each tab's last number.
export async function deliverLeftovers(ownTab) {
  const delivered = [];
  try {
    for (const key of Object.keys(localStorage)) {
      if (!key.startsWith(PREFIX) || key === PREFIX + ownTab) continue;
      const text = localStorage.getItem(key);
      const left = JSON.parse(text);
      const response = await fetch(left.url, { method: "POST", body: body(left) });
      if (response.ok) delivered.push(left.url);
      const finished = response.ok || response.status === 404;
      // The other tab may have added an edit meanwhile.
      if (finished && localStorage.getItem(key) === text) localStorage.removeItem(key);
    }
  } catch {
    // Offline, or storage is off. Whatever is left is tried again on the next visit.
  }
  return delivered;
}
