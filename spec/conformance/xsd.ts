// Held at version 4: the libxml2 of later ones refuses to compile FormXml.xsd, as "not determinist".
import { validateXML } from "xmllint-wasm";
import { listFiles, readText } from "./real-data.js";

/** What libxml2 finds wrong with `xml` under one of Microsoft's schemas, such as "RibbonCore.xsd". Empty if valid. */
export async function schemaErrors(xml, schemaFile) {
  const schemas = listFiles("schemas", ".xsd").map((fileName) => ({
    fileName,
    contents: readText("schemas", fileName),
  }));
  const { valid, errors, rawOutput } = await validateXML({
    xml: { fileName: "document.xml", contents: xml },
    schema: schemas.filter(({ fileName }) => fileName === schemaFile),
    preload: schemas.filter(({ fileName }) => fileName !== schemaFile),
  });
  if (valid) return [];
  return errors.length > 0 ? errors.map(({ message }) => message) : [rawOutput];
}
