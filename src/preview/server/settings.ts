import { z } from "zod";
import { FAULTS, MAX_LATENCY, type Network, type UserSettings } from "../protocol.js";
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

const networkSchema = z
  .strictObject({
    latency: z.number().min(0).max(MAX_LATENCY),
    failNext: z.boolean(),
    fault: z.enum(Object.keys(FAULTS) as Network["fault"][]),
    offline: z.boolean(),
  })
  .partial();

const userSchema = z
  .strictObject({ roles: z.array(z.string().min(1).max(100)), language: z.int().min(1025).max(65_535) })
  .partial();

export function readNetworkChanges(json: string): Partial<Network> {
  return readChanges(networkSchema, json, "The network settings");
}

export function readUserChanges(json: string): Partial<UserSettings> {
  return readChanges(userSchema, json, "The user's settings");
}

function readChanges<Changes>(schema: z.ZodType<Changes>, json: string, what: string): Changes {
  try {
    return check(schema, JSON.parse(json), what);
  } catch (error) {
    throw new HttpError(400, messageOf(error));
  }
}
