import { choice, lookup, memo, required, type StandardTable, text, whole, yesNo } from "./columns.js";

export const transactioncurrency: StandardTable = {
  label: "Currency",
  primaryName: "currencyname",
  ownership: "organization",
  columns: {
    currencyname: required(text("Currency Name")),
    isocurrencycode: text("Currency Code", 5),
    currencysymbol: text("Currency Symbol", 10),
    currencyprecision: whole("Currency Precision"),
    exchangerate: { type: "decimal", label: "Exchange Rate", precision: 10 },
  },
};

export const environmentvariabledefinition: StandardTable = {
  label: "Environment Variable Definition",
  primaryName: "schemaname",
  columns: {
    schemaname: required(text("Schema Name")),
    displayname: text("Display Name"),
    description: memo("Description"),
    type: choice("Type", ["String", "Number", "Boolean", "JSON", "Data Source", "Secret"], 100_000_000),
    defaultvalue: memo("Default Value"),
    isrequired: yesNo("Is Required"),
  },
};

export const environmentvariablevalue: StandardTable = {
  label: "Environment Variable Value",
  primaryName: "schemaname",
  columns: {
    schemaname: text("Schema Name"),
    value: memo("Value"),
    environmentvariabledefinitionid: {
      ...lookup(
        "Environment Variable Definition",
        "environmentvariabledefinition",
        "environmentvariabledefinition_environmentvariablevalue",
      ),
      navigation: "EnvironmentVariableDefinitionId",
      onDelete: "Cascade",
    },
  },
};
