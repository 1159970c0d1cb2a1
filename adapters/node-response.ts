// Tells when one of Node's responses has ended, or its client has gone.

interface Closing {
  readonly closed?: boolean;
  on(event: 'close', listener: () => void): unknown;
}

/** What is read of an `IncomingMessage`. */
export interface NodeRequest {
  readonly httpVersionMajor: number;
  readonly socket: Closing;
}

/** What is read of a `ServerResponse`, or of an `Http2ServerResponse`. */
export interface NodeResponse extends Closing {
  readonly req: NodeRequest;
  readonly socket: unknown;
  readonly stream?: Closing;
}

/** The listeners of each connection's requests. One each on the socket would set off Node's warning of a leak. */
const queues = new WeakMap<Closing, Set<() => void>>();

function queueOf(socket: Closing): Set<() => void> {
  const known = queues.get(socket);
  if (known) return known;
  const queue = new Set<() => void>();
  queues.set(socket, queue);
  socket.on('close', () => queue.forEach((listener) => listener()));
  return queue;
}

/** Calls `listener` when the client has gone, which may be now. The function that it gives cancels that, and says if it was in time. */
export function whenDisconnected({ socket }: NodeRequest, listener: () => void): () => boolean {
  const queue = queueOf(socket);
  const cancel = (): boolean => queue.delete(once);
  const once = (): void => void (cancel() && listener());
  queue.add(once);
  if (socket.closed) once();
  return cancel;
}

/** A pipelined response has no socket until its turn comes. If the client goes before then, Node never closes it. */
function whenQueuedCloses(response: NodeResponse, listener: () => void): void {
  const cancel = whenDisconnected(response.req, listener);
  response.on('close', () => cancel() && listener());
}

/** Each of Express's responses has a hidden class of its own. With `object.name`, each read would fill the engine's cache in vain. */
const read = Reflect.get as <T extends object, Name extends keyof T>(object: T, name: Name) => T[Name];

/** Calls `listener` once, when the response is over. That may be now. */
export function whenClosed(response: NodeResponse, listener: () => void): void {
  // An HTTP/2 response does not say whether it has closed, but its stream does.
  const subject: Closing = (read(read(response, 'req'), 'httpVersionMajor') === 2 && response.stream) || response;
  if (read(subject, 'closed')) listener();
  else if (subject === response && !read(response, 'socket')) whenQueuedCloses(response, listener);
  else read(subject, 'on').call(subject, 'close', listener);
}
