import type { Picture } from "../../../book/index.ts";
import { escapeAttribute } from "../../../xml/index.ts";
import { emu } from "../ooxml/package.ts";

interface Placed {
  /** No other drawing of the document has it. */
  id: number;
  alt: string;
  /** From `OfficePackage.blip`. */
  blip: string;
  /** In points. */
  width: number;
  height: number;
}

export function pictureRun(picture: Picture, { id, alt, blip, width, height }: Placed): string {
  const size = `cx="${emu(width)}" cy="${emu(height)}"`;
  const names = `id="${id}" name="${picture.name.slice(0, 8)}.${picture.extension}" descr="${escapeAttribute(alt)}"`;
  return [
    `<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent ${size}/><wp:docPr ${names}/>`,
    '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>',
    '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>',
    `<pic:nvPicPr><pic:cNvPr ${names}/><pic:cNvPicPr/></pic:nvPicPr>`,
    `<pic:blipFill>${blip}<a:stretch><a:fillRect/></a:stretch></pic:blipFill>`,
    `<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`,
    "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>",
  ].join("");
}
