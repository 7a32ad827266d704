import type { FormState } from "../model/form-state.js";
import { withGaps } from "../refusals.js";
import { platformError, UNEXPECTED_ERROR } from "../service-request.js";
import type { PickedFile } from "../mock-form.js";

const CHARACTERS_AT_ONCE = 0x8000;
const GAPS = ["captureAudio", "captureImage", "captureVideo", "getBarcodeValue", "getCurrentPosition"];

/** What the user chose in a dialog that may be cancelled. */
export async function chosenItems<Item>(form: FormState, dialog: Promise<unknown>, many = false): Promise<Item[]> {
  const items = [(await dialog) ?? []].flat() as Item[];
  if (items.length > 1 && !many) throw new Error(`The dialog allows one choice, and was given ${items.length}.`);
  if (items.length > 0 || !form.assume.cancelRejects) return items;
  return Promise.reject(platformError(UNEXPECTED_ERROR, "The user cancelled the dialog."));
}

export function createDevice(form: FormState): Xrm.Device {
  const pickFile = async (options: Xrm.Device.PickFileOptions = {}): Promise<Xrm.Device.CaptureFileResponse[]> => {
    const dialog = form.showDialog("pickFile", "", options);
    const files = await chosenItems<PickedFile>(form, dialog, options.allowMultipleFiles);
    return Promise.all(files.map((file) => readFile(file, options.maximumAllowedFileSize)));
  };
  return withGaps(form, "Xrm.Device", { pickFile }, GAPS);
}

async function readFile(file: PickedFile, limit = Infinity): Promise<Xrm.Device.CaptureFileResponse> {
  const { name, content, mimeType = "application/octet-stream" } = file;
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  if (bytes.length > limit) return Promise.reject(platformError(UNEXPECTED_ERROR, `${name} is over ${limit} bytes.`));
  let binary = "";
  for (let start = 0; start < bytes.length; start += CHARACTERS_AT_ONCE) {
    binary += String.fromCharCode(...bytes.subarray(start, start + CHARACTERS_AT_ONCE));
  }
  // The size is documented in kilobytes, although the limit is in bytes.
  return { fileName: name, fileContent: btoa(binary), fileSize: Math.ceil(bytes.length / 1024), mimeType };
}
