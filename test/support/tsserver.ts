// Talks to a real tsserver, as an editor does.
import { fork } from "node:child_process";
import path from "node:path";

export function startServer(root: string) {
  const flags = ["--useNodeIpc", "--disableAutomaticTypingAcquisition", "--suppressDiagnosticEvents"];
  const child = fork(path.join(root, "node_modules/typescript/lib/tsserver.js"), flags, { execArgv: [] });
  let count = 0;

  function send(command: string, args: object) {
    child.send({ seq: ++count, type: "request", command, arguments: args });
    return count;
  }

  function request<Body>(command: string, args: object) {
    const seq = send(command, args);
    return new Promise<Body>((resolve, reject) => {
      child.on(
        "message",
        function listen(reply: { request_seq?: number; success: boolean; message?: string; body: Body }) {
          if (reply.request_seq !== seq) return;
          child.off("message", listen);
          if (reply.success) resolve(reply.body);
          else reject(new Error(reply.message));
        },
      );
    });
  }

  return { send, request, stop: () => void child.kill() };
}
