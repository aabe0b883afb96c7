import { Agent, request } from "node:http";

const agent = new Agent({ keepAlive: true, timeout: 60_000 });

/** JSON over kept connections. It is not built on fetch, which takes much more of the CPU that the systems need. */
export class Client {
  /**
   * @param {string} url
   * @param {Record<string, string>} headers
   */
  constructor(url, headers = {}) {
    const { hostname, port, pathname } = new URL(url);
    this.prefix = pathname.replace(/\/$/, "");
    this.options = { agent, hostname, port, headers: { "content-type": "application/json", ...headers } };
  }

  /**
   * Rejects unless the status is 2xx.
   * @param {string} method
   * @param {string} path
   * @param {object} [body]
   * @returns {Promise<any>}
   */
  send(method, path, body) {
    return new Promise((resolve, reject) => {
      const outgoing = request({ ...this.options, method, path: this.prefix + path }, (response) => {
        let text = "";
        response.setEncoding("utf8").on("data", (chunk) => {
          text += chunk;
        });
        response.on("error", reject).on("end", () => {
          if (Number(response.statusCode) < 300) resolve(text);
          else reject(new Error(`${method} ${path} gave ${response.statusCode}: ${text.slice(0, 300)}`));
        });
      });
      outgoing.on("timeout", () => outgoing.destroy(new Error(`${method} ${path} got no reply`)));
      outgoing.on("error", reject).end(JSON.stringify(body));
    }).then(JSON.parse);
  }
}
