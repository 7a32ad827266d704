import { platformError, type PlatformError } from "../service-request.js";

/** Microsoft lists no codes for what fails offline. This is that of any unexpected error. */
const UNEXPECTED_ERROR = 0x80040216;

export function offlineError(reason: string): PlatformError {
  return platformError(UNEXPECTED_ERROR, `The operation failed because you are offline: ${reason}.`);
}

export function refuseOffline(reason: string): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- The platform rejects with a plain object.
  throw offlineError(reason);
}
