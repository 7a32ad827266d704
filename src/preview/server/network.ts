import { z } from "zod";
import { FAULTS, MAX_LATENCY, type Network } from "../protocol.js";
import type { Fault } from "../../testing/dataverse/door.js";
import { check } from "../../project/door.js";
import { messageOf } from "../../solution/door.js";
import { HttpError } from "./http.js";

const message = "The preview was told to fail this request.";

export const FAULT_EFFECTS: Record<Network["fault"], Fault> = {
  "500": { status: 500, code: "0x80040216", message },
  "403": { status: 403, code: "0x80040220", message },
  "429": { status: 429, retryAfter: 1 },
  "503": { status: 503, message },
  lost: { connectionLost: "before" },
};

const changesSchema = z
  .strictObject({
    latency: z.number().min(0).max(MAX_LATENCY),
    failNext: z.boolean(),
    fault: z.enum(Object.keys(FAULTS) as Network["fault"][]),
  })
  .partial();

export function readNetworkChanges(json: string): Partial<Network> {
  try {
    return check(changesSchema, JSON.parse(json), "The network settings");
  } catch (error) {
    throw new HttpError(400, messageOf(error));
  }
}
