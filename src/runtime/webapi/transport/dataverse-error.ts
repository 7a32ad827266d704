export interface DataverseErrorDetails {
  status: number;
  code: string;
  method: string;
  url: string;
  outcomeUnknown?: boolean;
}

/** A request that the service refused, or that got no usable reply. */
export class DataverseError extends Error {
  override name = "DataverseError";
  /** The HTTP status, or 0 without a reply. */
  declare readonly status: number;
  /** The service's code in lower case, such as "0x80040217"; or "network", "timeout", "aborted", "sign-in", "reply". */
  declare readonly code: string;
  declare readonly method: string;
  declare readonly url: string;
  /** The cause alone, without the request: fit to show to a user. */
  declare readonly reason: string;
  /** The write may or may not have been committed. Look before you repeat it. */
  declare readonly outcomeUnknown: boolean;
  /** In a transaction, the position of the operation that failed, from 0. */
  declare operationIndex?: number;

  /** It also holds for the error of another copy of the library, as each web resource has its own. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const isOfACopy = this === DataverseError && (value as Error | null | undefined)?.name === "DataverseError";
    return isOfACopy || super[Symbol.hasInstance](value);
  }

  constructor(cause: string, { status, code, method, url, outcomeUnknown = false }: DataverseErrorDetails) {
    const reason = outcomeUnknown ? `The outcome is unknown: the change may have been saved. ${cause}` : cause;
    super(`${reason} (${status || code}, ${method} ${url.split("?")[0]})`);
    Object.assign(this, { status, code, method, url, reason, outcomeUnknown });
  }
}
