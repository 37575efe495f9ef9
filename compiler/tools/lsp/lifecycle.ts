// The connection, held to the protocol's life cycle: nothing is served before `initialize` or after `shutdown`.

import {
  createConnection,
  ErrorCodes,
  Message,
  StreamMessageReader,
  StreamMessageWriter,
  type Connection,
  type ResponseMessage,
} from "vscode-languageserver/node";

type Stage = "new" | "running" | "shut down";

/** What was sent before the input ended is still answered. */
const LAST_MILLISECONDS = 1000;

export function connectToEditor(): Connection {
  const [reader, writer] = [new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout)];
  let stage: Stage = "new";
  process.exitCode = 1;
  reader.onClose(() => setTimeout(() => process.exit(), LAST_MILLISECONDS).unref());

  function admits(message: Message): boolean {
    if (Message.isNotification(message)) return stage === "running" || message.method === "exit";
    if (!Message.isRequest(message)) return true;
    const error = refusalOf(message.method, stage);
    if (error) void writer.write({ jsonrpc: "2.0", id: message.id, error } as ResponseMessage);
    else stage = message.method === "shutdown" ? "shut down" : "running";
    if (stage === "shut down") process.exitCode = 0;
    return !error;
  }

  return createConnection(reader, writer, {
    messageStrategy: { handleMessage: (message, handle) => (admits(message) ? handle(message) : undefined) },
  });
}

function refusalOf(method: string, stage: Stage): ResponseMessage["error"] {
  if (stage === "shut down")
    return { code: ErrorCodes.InvalidRequest, message: "the server has been shut down" };
  if (stage === "new" && method !== "initialize")
    return { code: ErrorCodes.ServerNotInitialized, message: "`initialize` must come first" };
  if (stage === "running" && method === "initialize")
    return { code: ErrorCodes.InvalidRequest, message: "`initialize` may come only once" };
  return undefined;
}
