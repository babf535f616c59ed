// Tries ways of sending something, for probes_test.go. It is one function, which takes
// a {Name, InWorker} for each address, and promises that all were tried.
async (targets) => {
  function sendFromAnywhere() {
    const ended = (source) => new Promise((resolve) => (source.onerror = source.onloadend = resolve));
    return {
      fetch: (url) => fetch(url, { method: "POST", body: "data", mode: "no-cors" }),
      xhr(url) {
        const request = new XMLHttpRequest();
        request.open("POST", url);
        request.send("data");
        return ended(request);
      },
      websocket: (url) => ended(new WebSocket(url.replace("http", "ws"))),
      eventsource(url) {
        const source = new EventSource(url);
        return ended(source).then(() => source.close());
      },
      webtransport(url) {
        const transport = new WebTransport(url.replace("http", "https"));
        transport.closed.catch(() => {});
        return transport.ready;
      },
      import: (url) => import(url),
      font: (url) => new FontFace("probe", `url(${url})`).load(),
      importscripts: (url) => globalThis.importScripts(url),
      cache: async (url) => (await caches.open("probe")).add(url),
      worker: (url) => ended(new Worker(url)),
    };
  }

  // A probe is given a second, since some never end.
  function tryAll(probes, inWorker, targets) {
    const attempts = Object.entries(targets)
      .filter(([, { InWorker }]) => InWorker === inWorker)
      .map(([url, { Name }]) => [probes[Name].bind(null), url]) // an unknown name throws
      .map(async ([probe, url]) => probe(url));
    return Promise.race([Promise.allSettled(attempts), new Promise((resolve) => setTimeout(resolve, 1000))]);
  }

  const add = (tag, properties) => document.body.appendChild(Object.assign(document.createElement(tag), properties));
  const link = (rel, more) => (href) => add("link", { rel, href, ...more });

  // Relay only: the browser then speaks to this address alone, and announces nothing on the local network.
  async function call(realm, url, transport) {
    const iceServers = [{ urls: `turn:${new URL(url).host}?transport=${transport}`, username: "data", credential: "data" }];
    const connection = new realm.RTCPeerConnection({ iceServers, iceTransportPolicy: "relay" });
    (window.calls ??= []).push(connection);
    connection.createDataChannel("data");
    await connection.setLocalDescription();
  }

  function hiddenFrame() {
    return add("div").attachShadow({ mode: "closed" }).appendChild(document.createElement("iframe")).contentWindow;
  }

  const fromPage = {
    ...sendFromAnywhere(),
    beacon: (url) => navigator.sendBeacon(url, "data"),
    image: (src) => add("img", { src }),
    script: (src) => add("script", { src }),
    style: link("stylesheet"),
    background: (url) => (add("p", { textContent: "." }).style.backgroundImage = `url(${url})`),
    media: (src) => add("audio", { src, preload: "auto" }),
    frame: (src) => add("iframe", { src }),
    object: (data) => add("object", { data }),
    prefetch: link("prefetch"),
    preload: link("preload", { as: "fetch" }),
    preconnect: link("preconnect"),
    form: (action) => add("form", { action, method: "POST", target: "_blank" }).submit(),
    "form-button": (action) => add("form", { action, method: "POST", target: "_blank" }).requestSubmit(),
    serviceworker: (url) => navigator.serviceWorker.register(url),
    "webrtc-udp": (url) => call(window, url, "udp"),
    "webrtc-tcp": (url) => call(window, url, "tcp"),
    "webrtc-frame": (url) => call(add("iframe").contentWindow, url, "tcp"),
    "webrtc-hidden-frame": (url) => call(hiddenFrame(), url, "tcp"),
    window: (url) => window.open(url),
    link: (href) => add("a", { href, target: "_blank" }).click(),
    "hidden-link": (href) => Object.assign(document.createElement("a"), { href, target: "_blank" }).click(),
    navigation: (url) => location.assign(url),
  };

  const source = `onmessage = ({data}) => (${tryAll})((${sendFromAnywhere})(), true, data).then(() => postMessage("tried"))`;
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
  await new Promise((resolve, reject) => {
    worker.onmessage = resolve;
    worker.onerror = (event) => reject(new Error(`the probes' worker failed: ${event.message}`));
    worker.postMessage(targets);
  });
  await tryAll(fromPage, false, targets);
  return "tried";
}
