import { platformError, type PlatformError, UNEXPECTED_ERROR } from "../service-request.js";

/** Microsoft lists no codes for what fails offline. */
export function offlineError(reason: string): PlatformError {
  return platformError(UNEXPECTED_ERROR, `The operation failed because you are offline: ${reason}.`);
}

export function refuseOffline(reason: string): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- The platform rejects with a plain object.
  throw offlineError(reason);
}
