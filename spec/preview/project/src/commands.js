/* global Xrm */

export async function isStored(form) {
  return form.data.entity.getId() !== "";
}

export async function addVan(form) {
  const text = Xrm.Utility.getResourceString("fab_/texts", "question");
  const { confirmed } = await Xrm.Navigation.openConfirmDialog({ text, confirmButtonLabel: "Add" });
  if (!confirmed) return;
  Xrm.Utility.showProgressIndicator("Adding a van");
  const response = await fetch(`${Xrm.Utility.getGlobalContext().getClientUrl()}/api/data/v9.2/fab_vans`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({
      fab_name: "New van",
      "fab_depotid@odata.bind": `/fab_depots(${form.data.entity.getId().slice(1, -1)})`,
    }),
  });
  Xrm.Utility.closeProgressIndicator();
  if (response.ok) form.getControl("vans").refresh();
  else await Xrm.Navigation.openErrorDialog({ message: (await response.json()).error.message });
}

export async function readNotes(form) {
  const [file] = await Xrm.Device.pickFile();
  form.getAttribute("fab_notes").setValue(file ? `${file.fileName}: ${atob(file.fileContent)}` : "No file");
}

export async function remove(ids) {
  for (const id of ids) await Xrm.WebApi.deleteRecord("fab_depot", id);
}
