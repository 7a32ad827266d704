import { FRAME_PROBLEM_EVENT, PATHS } from "../protocol.js";

/** A page that is opened by itself has no form above it, so it goes to one that gives it a frame and an `Xrm`. */
export const CLIENT_GLOBAL_CONTEXT = `if (window === top) {
  location.replace("/?page=" + encodeURIComponent(location.pathname.slice(${PATHS.webResources.length}) + location.search));
}
window.Xrm ??= top.Xrm;
function GetGlobalContext() {
  return top.Xrm.Utility.getGlobalContext();
}
`;

/** Runs before a frame's own scripts. It listens while capturing, since a file that fails to load does not bubble. */
export const FRAME_WATCH = `{
  const tell = (problem) =>
    top.dispatchEvent(new CustomEvent("${FRAME_PROBLEM_EVENT}", { detail: { page: location.pathname, problem } }));
  const missing = ({ src, href }) => (src || href) + " could not be loaded.";
  addEventListener("error", ({ target, error, message }) => tell(target === window ? (error ?? message) : missing(target)), true);
  addEventListener("unhandledrejection", ({ reason }) => tell(reason));
}
`;

/** It adds no line, so that errors keep their line numbers, and follows the doctype, which must come first. */
export function withFrameWatch(html: Uint8Array): Buffer {
  const bytes = Buffer.from(html);
  const isUtf16 = bytes.subarray(0, 4).includes(0);
  if (isUtf16) return bytes;
  const [start = ""] =
    /^(\xef\xbb\xbf)?((\s|<!--.*?-->|<\?.*?>)*<!doctype[^>]*>)?/is.exec(bytes.toString("latin1")) ?? [];
  const script = Buffer.from(`<script src="${PATHS.frameWatch}"></script>`);
  return Buffer.concat([bytes.subarray(0, start.length), script, bytes.subarray(start.length)]);
}
