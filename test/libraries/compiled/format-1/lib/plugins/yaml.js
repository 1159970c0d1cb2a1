"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Yaml = void 0;
var __tk = require("typekey/emitted");
__tk.format(1, "src/plugins/yaml.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["class", "format-1:plugins/yaml#Yaml", "Yaml"]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkMake0(C, enter) { return (s) => { enter(); return new C(); }; };
const typekey_1 = require("typekey");
class Yaml {
    label = 'yaml';
}
exports.Yaml = Yaml;
__tk.injectable(Yaml, [__tkKey(0), [], __tkMake0]);
