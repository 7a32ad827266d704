import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** Serves `handle`, a function from Request to Response, on a port of its own for each spec. */
export function useLoopbackServer(handle) {
  const address = { url: "" };
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const body = await buffer(incoming);
    try {
      const response = await handle(
        new Request(address.url + url, { method, headers, body: body.length ? body : null }),
      );
      outgoing.writeHead(response.status, Object.fromEntries(response.headers));
      outgoing.end(Buffer.from(await response.arrayBuffer()));
    } catch {
      outgoing.destroy();
    }
  });

  beforeEach(async () => {
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    address.url = `http://127.0.0.1:${server.address().port}`;
  });
  afterEach(async () => {
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
  });
  return address;
}
