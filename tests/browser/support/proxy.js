// A proxy that serves a preview under a path prefix, as a remote editor does, and that can lose its connections.

import { once } from "node:events";
import { createServer, request } from "node:http";

const PREFIX = "/proxy/1";

/**
 * @param {import("node:test").TestContext} t
 * @param {string} url
 */
export async function proxy(t, url) {
  const { hostname, port, pathname } = new URL(url);
  let isUp = true;
  const server = createServer((incoming, outgoing) => {
    if (!isUp || !incoming.url?.startsWith(PREFIX)) {
      outgoing.writeHead(502).end();
      return;
    }
    const options = { hostname, port, path: incoming.url.slice(PREFIX.length), method: incoming.method, headers: incoming.headers };
    const forwarded = request(options, (answer) => answer.pipe(outgoing.writeHead(answer.statusCode ?? 502, answer.headers)));
    forwarded.on("error", () => outgoing.destroy());
    outgoing.on("close", () => forwarded.destroy());
    incoming.pipe(forwarded);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${address.port}${PREFIX}${pathname}`,
    cut() {
      isUp = false;
      server.closeAllConnections();
    },
    mend() {
      isUp = true;
    },
  };
}
