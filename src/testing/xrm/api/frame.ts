import type { ControlState, FrameState } from "../model/control-state.js";
import type { FormState } from "../model/form-state.js";
import { bracedId } from "../model/values.js";
import { withGaps } from "../refusals.js";
import { clientUrl, createOrganizationSettings, createUserSettings } from "./app/settings.js";
import { textOf } from "./arguments.js";

const ELEMENT_METHODS = `addEventListener removeEventListener getAttribute setAttribute removeAttribute closest
  getBoundingClientRect focus`.split(/\s+/);

/** What a web resource's or an iframe's control has beyond any other. */
export function frameMembers(form: FormState, control: ControlState, frame: FrameState): object {
  const { kind, parameters } = control.definition;
  const designed = parameters.get("Url") ?? "";
  const initialUrl = kind === "iframe" ? designed : `${clientUrl(form)}/WebResources/${designed}`;
  const { frames = {} } = form.options;
  const given = Object.hasOwn(frames, control.name) ? frames[control.name] : undefined;
  let data = parameters.get("Data") ?? "";
  const setSrc = (src: string): void => form.update(frame, { src });
  const passesRow = /^(true|1)$/i.test(parameters.get("PassParameters") ?? "");
  const address = (): string => withQuery(initialUrl, { ...(passesRow && rowParameters(form)), ...(data && { data }) });
  frame.src = address();

  let opened = given;
  const windowNow = (): object =>
    opened ??
    form.host.frameNow?.(frame.src, control) ??
    form.notSimulated(`getObject().contentWindow of ${control.name} before getContentWindow()`);
  const members = {
    getSrc: () => frame.src,
    setSrc: (src: unknown) => setSrc(textOf(form, "setSrc", src)),
    getInitialUrl: () => initialUrl,
    getData: () => data,
    setData(value: unknown) {
      data = textOf(form, "setData", value);
      setSrc(address());
    },
    async getContentWindow() {
      opened = given ?? (await form.host.openFrame?.(frame.src, control));
      return opened ?? form.notGiven(`the window of ${control.name}. Pass it to createForm in frames.`);
    },
    getObject() {
      const element = {
        id: control.name,
        style: {},
        get src() {
          return frame.src;
        },
        set src(src: string) {
          setSrc(src);
        },
        get contentWindow() {
          return windowNow();
        },
        get contentDocument() {
          return (windowNow() as { document?: unknown }).document;
        },
      };
      return withGaps(form, "a frame's element", element, ELEMENT_METHODS);
    },
  };
  return withGaps(form, kind, members);
}

/** What the designer's "Pass row object-type code and unique identifier" adds. */
function rowParameters(form: FormState): Record<string, string> {
  const { uniqueName, languageId } = createOrganizationSettings(form);
  const type = form.backend?.typeCode(form.options.table);
  return {
    id: form.id && bracedId(form.id),
    ...(type !== undefined && { type: String(type) }),
    typename: form.options.table,
    orgname: uniqueName,
    orglcid: String(languageId),
    userlcid: String(createUserSettings(form).languageId),
  };
}

function withQuery(url: string, values: Record<string, string>): string {
  const query = Object.entries(values).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  return query.length > 0 ? `${url}${url.includes("?") ? "&" : "?"}${query.join("&")}` : url;
}
