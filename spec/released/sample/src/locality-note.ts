import { command, createClient, EntityReference, getLookup, getValue } from "xrm-formwright";
import type { LeadForm } from "../generated/forms.js";
import { annotation } from "../generated/tables.js";

const api = createClient({ schema: { annotation } });

export const add = command<LeadForm>(
  async ({ formContext }) => {
    const locality = getLookup(formContext, "fw_localityid");
    if (!locality) return "Choose a locality first.";

    await api.create("annotation", {
      subject: "A lead asks about this locality",
      notetext: getValue(formContext, "subject"),
      // Sent as objectid_fw_locality@odata.bind. `objectid: locality` would do the same.
      objectid: new EntityReference("fw_localities", locality.id),
    });
    return `The note was added to ${locality.name}.`;
  },
  { progress: "Adding the note…", refresh: false },
);
