import type { ts as TS } from "ts-morph";
import type { Details, DiagnosticCode } from "../diagnostics.js";

export type Report = (code: DiagnosticCode, at: TS.Node, details?: Details) => void;
