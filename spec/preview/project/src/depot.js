/* global Xrm */

export function onLoad(context) {
  if (context.getEventArgs().getDataLoadState() !== 1) return;
  const form = context.getFormContext();
  const region = form.getAttribute("fab_regionid");
  const town = form.getControl("fab_townid");
  let code;

  async function readCode() {
    const [chosen] = region.getValue() ?? [];
    code = undefined;
    if (!chosen) return;
    town.setDisabled(true);
    try {
      code = (await Xrm.WebApi.retrieveRecord("fab_region", chosen.id, "?$select=fab_code")).fab_code;
      form.ui.clearFormNotification("region");
    } catch ({ message }) {
      form.ui.setFormNotification(message, "WARNING", "region");
    }
    town.setDisabled(false);
  }

  town.addPreSearch(() => {
    if (code) town.addCustomFilter(`<filter><condition attribute="fab_code" operator="eq" value="${code}"/></filter>`);
  });
  region.addOnChange(readCode);
  void readCode();
}

export function onSeatsChange(context, limit) {
  const seats = context.getFormContext().getControl("fab_seats");
  if (seats.getAttribute().getValue() === 13) throw new Error("Thirteen is unlucky.");
  if (seats.getAttribute().getValue() > limit) seats.setNotification(`At most ${limit} seats.`, "limit");
  else seats.clearNotification("limit");
}

export function onKindChange(context) {
  const isYard = context.getEventSource().getText() === "Yard";
  context.getFormContext().getControl("fab_heated").setVisible(!isYard);
}
