import type { Dataverse } from "../dataverse/door.js";
import { messageOf } from "./refusals.js";

export const API_PATH = "/api/data/v9.2/";
export const UNEXPECTED_ERROR = 0x80040216;

/** `Xrm` rejects with a plain object like this one, not with an `Error`. */
export interface PlatformError {
  errorCode: number;
  code: number;
  message: string;
}

export function platformError(errorCode: number, message: string): PlatformError {
  return { errorCode, code: errorCode, message };
}

export function isPlatformError(error: unknown): error is PlatformError {
  return typeof error === "object" && error !== null && "errorCode" in error;
}

export interface ServiceRequest {
  method?: string;
  path: string;
  body?: unknown;
  headers?: Record<string, string>;
}

/** Sends a request as the platform's own code does. A refusal rejects with a `PlatformError`. */
export async function sendRequest(fetch: Dataverse["fetch"], url: string, request: ServiceRequest): Promise<Response> {
  const { method = "GET", path, body, headers } = request;
  const response = await fetch(url + API_PATH + path, {
    method,
    headers: {
      Accept: "application/json",
      "OData-MaxVersion": "4.0",
      "OData-Version": "4.0",
      ...(body !== undefined && { "Content-Type": "application/json" }),
      ...headers,
    },
    body: body === undefined || typeof body === "string" ? body : JSON.stringify(body),
  }).catch((error: unknown) => {
    // Only a lost connection is the platform's to report. The kit's own refusals must stay what they are.
    return Promise.reject(error instanceof TypeError ? platformError(UNEXPECTED_ERROR, messageOf(error)) : error);
  });
  return response.ok ? response : Promise.reject(readError(await response.text(), response.status));
}

function readError(text: string, status: number): PlatformError {
  // The reply to a batch wraps the failed part's JSON in multipart lines.
  const json = text.slice(text.lastIndexOf('{"error"'), text.lastIndexOf("}") + 1);
  try {
    const { error } = JSON.parse(json) as { error: { code: string; message: string } };
    return platformError(Number(error.code) || 0, error.message);
  } catch {
    return platformError(UNEXPECTED_ERROR, `The service answered with status ${status}.`);
  }
}

export function createdId(response: Response): string {
  return /\(([^()]+)\)$/.exec(response.headers.get("OData-EntityId") ?? "")?.[1] ?? "";
}
