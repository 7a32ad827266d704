const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** Globals of a browser or of the app that a form's window lacks here. */
export const UNSIMULATED_GLOBALS = words(`
  Mscrm Sys Microsoft XrmCore XrmClientApi ClientUtility CrmEncodeDecode CrmService Type React ReactDOM
  IsNull isNullOrEmptyString USER_GUID ORG_UNIQUE_NAME ORG_LANGUAGE_CODE USER_LANGUAGE_CODE SERVER_URL
  BroadcastChannel CSS CompressionStream DOMMatrix DataTransfer DecompressionStream FontFace ImageData
  IntersectionObserver Iterator MediaRecorder MessageChannel Notification OffscreenCanvas PerformanceObserver
  ResizeObserver SharedWorker SpeechSynthesisUtterance TransformStream Worker WritableStream XSLTProcessor
  caches cancelIdleCallback createImageBitmap indexedDB reportError requestIdleCallback speechSynthesis`);

/** Members that a browser or the app has, mostly without documenting them, and that may be undefined here. */
export const UNSIMULATED_MEMBERS = words(`
  Internal Reporting Dialog Copilot ExternalChannel FlowWidget Tracking UI pageId
  entityReference getLookupTypes typename opener
  geolocation mediaDevices permissions serviceWorker subtle userAgentData
  fail always execCommand fromAsync groupBy withResolvers union intersection difference isSubsetOf
  getEntriesByType getEntriesByName mark measure timing format localeFormat parseLocale parseInvariant`);
