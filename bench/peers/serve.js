import { createServer } from "node:http";

/** @param {(input: string) => Promise<unknown>} answer */
export function serve(answer) {
  createServer({ keepAliveTimeout: 0 }, (request, response) => {
    let body = "";
    request.setEncoding("utf8").on("data", (chunk) => {
      body += chunk;
    });
    request.on("end", async () => {
      try {
        response.end(JSON.stringify({ output: await answer(JSON.parse(body).input) }));
      } catch (error) {
        response.writeHead(500).end(String(error));
      }
    });
  }).listen(Number(process.env.PORT), "127.0.0.1");
}
