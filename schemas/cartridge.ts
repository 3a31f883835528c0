/** The names of IMS Common Cartridge 1.1, which is the newest version that Moodle imports. */
export const CARTRIDGE = {
  manifestFile: "imsmanifest.xml",
  manifest: "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1",
  schema: "IMS Common Cartridge",
  version: "1.1.0",
  webContent: "webcontent",
  webLink: "imswl_xmlv1p1",
  webLinkNamespace: "http://www.imsglobal.org/xsd/imsccv1p1/imswl_v1p1",
  questionBank: "imsqti_xmlv1p2/imscc_xmlv1p1/question-bank",
} as const;
