// What an example in the manual may use without declaring it.
declare const formContext: Xrm.FormContext;
declare const id: string;
declare const signal: AbortSignal;
declare const api: import("xrm-formwright").Client;
declare const account: import("xrm-formwright").Lookup;
declare const contact: import("xrm-formwright").Lookup;
