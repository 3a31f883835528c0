import type { StepDeclaration } from "../../schemas/step.ts";
import { declaration as docx } from "../docx/declaration.ts";
import { declaration as epub } from "../epub/declaration.ts";
import { declaration as imscc } from "../imscc/declaration.ts";
import { declaration as pdf } from "../pdf/declaration.ts";
import { declaration as pptx } from "../pptx/declaration.ts";

/** The steps whose files the site offers, in the order in which people see the formats. A new format joins here. */
export const DOWNLOADS: StepDeclaration[] = [pdf, epub, docx, pptx, imscc];
