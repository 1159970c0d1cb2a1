"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Trace = void 0;
var __tk = require("typekey/emitted");
__tk.format(1, "src/plugin.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["variable", "?0", "T", [], 0], ["class", "format-2:plugin#Trace", "Trace", [0]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkMake0(C, enter) { return (s) => { enter(); return new C(); }; };
const typekey_1 = require("typekey");
class Trace {
    name = 'trace';
    item;
}
exports.Trace = Trace;
__tk.injectable(Trace, [__tkKey(1), [], __tkMake0]);
