import { resolve } from "node:path";

/** The preview's specs have a project of their own, whose scripts use plain `Xrm`. */
export const FIXTURE = resolve("spec/preview/project");

const id = (last) => `00000000-0000-4000-8000-0000000000${last}`;
export const NORTH = id(11);
export const HARBOUR = id(31);
export const CLOSED_DEPOT = id(32);
