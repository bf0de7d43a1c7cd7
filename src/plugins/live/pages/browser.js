// Runs in the browser, once for a page, with Idiomorph in front of it.
const CONTROLS = 'input:not([type=hidden], [type=submit], [type=button]), textarea, select';
const OWN_ID = 'neuron-live-';
const TIMEOUT_MS = 30_000;

const partsOf = (page) =>
  [...page.querySelectorAll('script[data-live]')].map(({ dataset }) => JSON.parse(dataset.live));
const parts = partsOf(document);
const [{ page: address, spread, hasErrors }] = parts;

const placeOf = (cursor) => Number.parseInt(cursor, 10);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const backOff = (failures) => Math.min(2 ** failures, 60) * (500 + Math.random() * 500);
const tell = (id, name) =>
  document.getElementById(id)?.dispatchEvent(new Event(`live:${name}`, { bubbles: true }));

const stale = new Set();
/** The latest event, which a cached page must not be older than. */
let needed = 0;
let isRefreshing = false;
let ownIds = 0;

for (const stream of new Set(parts.map((part) => part.stream))) {
  listen(
    new URL(stream, location.href),
    parts.filter((part) => part.stream === stream).map((part) => part.id),
  );
}

function listen(url, ids) {
  let source;
  let timer;
  let failures = 0;
  const onEvent = ({ type, lastEventId }) => {
    url.searchParams.set('cursor', lastEventId);
    needed = type === 'reload' ? Infinity : Math.max(needed, placeOf(lastEventId));
    for (const id of ids) stale.add(id);
    if (!isRefreshing) refresh();
  };
  const connect = () => {
    clearTimeout(timer);
    source?.close();
    // Over HTTP/1.1, a browser has six connections to a site for all of its tabs.
    if (document.hidden) return;
    source = new EventSource(url);
    source.addEventListener('message', onEvent);
    source.addEventListener('reload', onEvent);
    source.addEventListener('open', () => {
      failures = 0;
    });
    source.addEventListener('error', () => {
      // A browser gives up for good on any error status, such as a proxy's during a deploy.
      if (source.readyState !== EventSource.CLOSED) return;
      for (const id of ids) tell(id, 'interrupted');
      timer = setTimeout(connect, backOff(++failures));
    });
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}

async function refresh() {
  isRefreshing = true;
  for (let failures = 0; stale.size > 0; ) {
    await sleep(failures > 0 ? backOff(failures) : 100 + Math.random() * spread * 1000);
    const ids = [...stale];
    const least = needed;
    stale.clear();
    needed = 0;
    const { status, response } = await fetchSince(least);
    if (status === 0 || status === 429 || status >= 500) {
      failures++;
      needed = Math.max(needed, least);
      for (const id of ids) stale.add(id);
    } else {
      failures = 0;
    }
    // A redirect may have led to another page, with an element of the same id.
    const marked = status === 200 && response ? partsOf(response) : [];
    for (const id of ids) {
      const isOurs = marked.some((part) => part.id === id && part.page === address);
      const [shown, fresh] = [document, response].map((page) => page?.getElementById(id));
      const canSwap = isOurs && shown && fresh;
      if (canSwap) swap(shown, fresh);
      tell(id, canSwap ? 'updated' : 'interrupted');
    }
  }
  isRefreshing = false;
}

/** Takes the page from the cache if that has one from after the event, so that viewers share it. */
async function fetchSince(least) {
  if (least !== Infinity) {
    const answer = await fetchPage('refresh');
    const [part] = answer.response ? partsOf(answer.response) : [];
    const isOld = answer.getResponseHeader('Age') !== null && placeOf(part?.cursor) < least;
    if (!isOld) return answer;
  }
  return fetchPage('uncached');
}

/** Not `fetch`: to parse its text would need a Trusted Types policy under a strict CSP. */
function fetchPage(purpose) {
  const request = new XMLHttpRequest();
  request.open('GET', location.origin + address);
  request.responseType = 'document';
  request.timeout = TIMEOUT_MS;
  request.setRequestHeader('Accept', 'text/html');
  request.setRequestHeader('Cache-Control', 'no-cache');
  request.setRequestHeader('Neuron-Live', purpose);
  request.send();
  return new Promise((resolve) => request.addEventListener('loadend', () => resolve(request)));
}

function swap(shown, fresh) {
  const inUse = [...shown.querySelectorAll(CONTROLS)].filter(isInUse);
  for (const control of inUse) pairUp(control, fresh);
  const isKept = (node) =>
    inUse.includes(node) ||
    node.isContentEditable ||
    // The server sent the typed text back, so it no longer looks typed.
    (hasErrors && node.matches?.('form') && node.querySelector(CONTROLS));
  Idiomorph.morph(shown, fresh, {
    callbacks: {
      beforeNodeMorphed: (node) => !isKept(node),
      beforeAttributeUpdated: (name, node) => name !== 'open' || !node.matches('details, dialog'),
    },
  });
}

function isInUse(control) {
  if (control === document.activeElement) return true;
  if (isTickable(control)) return control.checked !== control.defaultChecked;
  if (!control.options) return control.value !== control.defaultValue;
  const options = [...control.options];
  const takesFirst = !control.multiple && !options.some((option) => option.defaultSelected);
  if (takesFirst) return control.selectedIndex > 0;
  return options.some((option) => option.selected !== option.defaultSelected);
}

function isTickable({ type }) {
  return type === 'checkbox' || type === 'radio';
}

/** Idiomorph follows an element by its id, so a control without one shares one with its twin. */
function pairUp(control, fresh) {
  if (control.id && !control.id.startsWith(OWN_ID)) return;
  const describe = (each) =>
    JSON.stringify([
      each.parentElement.closest('[id]').getAttribute('id'),
      each.form?.getAttribute('action'),
      each.name,
      isTickable(each) && each.value,
    ]);
  const twin = [...fresh.querySelectorAll(CONTROLS)].find(
    (each) => !each.id && describe(each) === describe(control),
  );
  control.id ||= OWN_ID + ++ownIds;
  if (twin) twin.id = control.id;
}
