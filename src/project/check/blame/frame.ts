import type { Place } from "../finding.js";
import type { ScriptSource } from "../script-source.js";

/** A point in a web resource as it was before it was probed. */
export interface Frame {
  source: ScriptSource;
  offset: number;
}

/** The innermost frame that the project's own people wrote. */
export function ownFrame(frames: readonly Frame[]): Frame | undefined {
  return frames.find(({ source, offset }) => !source.isLibraryAt(offset)) ?? frames[0];
}

export function placeOf(frames: readonly Frame[]): Place | undefined {
  const frame = ownFrame(frames);
  return frame?.source.placeOf(frame.offset);
}

export function onSameLine(first: Frame | undefined, second: Frame | undefined): boolean {
  if (!first || first.source !== second?.source) return false;
  return first.source.positionOf(first.offset).line === first.source.positionOf(second.offset).line;
}
