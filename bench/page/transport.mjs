import { createOrganisation } from "./contacts.mjs";

/** As much of XMLHttpRequest as dynamics-web-api uses, over `fetch`, so that it pays what the others pay. */
class RequestOverFetch {
  #request = { headers: {} };
  #headers;

  open(method, url) {
    Object.assign(this.#request, { method, url });
  }

  setRequestHeader(name, value) {
    this.#request.headers[name] = value;
  }

  async send(body) {
    const response = await fetch(this.#request.url, { ...this.#request, body });
    const text = await response.text();
    this.#headers = response.headers;
    Object.assign(this, { readyState: 4, status: response.status, response: text, responseText: text });
    this.onreadystatechange();
  }

  getAllResponseHeaders() {
    return [...this.#headers].map(([name, value]) => `${name}: ${value}\r\n`).join("");
  }
}

/**
 * Answers every request of the page in memory. As on a network, a body is encoded to bytes on its way out, and
 * `answer` gives a `Response` that is decoded from bytes. The test kit answers for the metadata.
 */
export function serve(answer) {
  const org = createOrganisation();
  globalThis.XMLHttpRequest = RequestOverFetch;
  globalThis.fetch = async (url, init = {}) =>
    url.includes("EntityDefinitions")
      ? org.fetch(url, init)
      : answer({ url, headers: init.headers, body: encode(init.body ?? "") });
}

/** Given bytes, Chromium would copy them to another process and back, which takes far longer than to parse them. */
export function responseOf(bytes, type) {
  const start = (controller) => {
    controller.enqueue(bytes);
    controller.close();
  };
  return new Response(new ReadableStream({ start }), { headers: { "Content-Type": type } });
}

export const encode = (text) => new TextEncoder().encode(text);
export const decode = (bytes) => new TextDecoder().decode(bytes);
