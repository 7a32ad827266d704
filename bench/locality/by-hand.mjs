// The form's side of the locality filter, which is the same on every peer. `find` gives two of a county's localities.
export function filterLocalities(formContext, find) {
  const control = formContext.getControl("fw_localityid");
  const locality = control.getAttribute();
  const idOf = (name) => formContext.getAttribute(name).getValue()?.[0].id.replace(/[{}]/g, "");
  const equals = (name, id) => `<condition attribute="${name}" operator="eq" value="${id}"/>`;
  const nothing = '<condition attribute="fw_localityid" operator="null"/>';
  let conditions = nothing;
  let newest = 0;

  async function update(isChange) {
    const run = ++newest;
    const [state, county] = [idOf("fw_stateid"), idOf("fw_countyid")];
    conditions = nothing;
    control.setDisabled(true);
    if (isChange) locality.setValue(null);
    try {
      const rows = state && county ? await find(state, county) : [];
      if (run !== newest) return;
      if (state) conditions = equals("fw_stateid", state) + (rows.length > 0 ? equals("fw_countyid", county) : "");
      if (isChange && rows.length === 1) {
        locality.setValue([{ entityType: "fw_locality", id: rows[0].fw_localityid, name: rows[0].fw_name }]);
      }
      if (isChange) locality.fireOnChange();
      formContext.ui.clearFormNotification("locality");
    } catch (error) {
      if (run === newest) formContext.ui.setFormNotification(error.message, "ERROR", "locality");
    } finally {
      if (run === newest) control.setDisabled(false);
    }
  }

  control.addPreSearch(() => control.addCustomFilter(`<filter>${conditions}</filter>`));
  for (const name of ["fw_stateid", "fw_countyid"]) formContext.getAttribute(name).addOnChange(() => update(true));
  void update(false);
}
