// What an example in the manual may use without declaring it.
declare const formContext: Xrm.FormContext;
declare const id: string;
declare const signal: AbortSignal;
