// The paper's services, as immutable values.

/** The paper's replies 1, 0 and the one that means "cannot process". */
export type Reply = boolean | "cannot-process";

export interface Service {
  /** Equal keys promise equal behaviour. Abstracting use joins paths by them. */
  readonly key: string;
  reply(method: string): Reply;
  /** The service after processing `method`. Where the reply is "cannot-process" it counts as the empty service. */
  derive(method: string): Service;
}

/** Services by focus. */
export type ServiceFamily = ReadonlyMap<string, Service>;
