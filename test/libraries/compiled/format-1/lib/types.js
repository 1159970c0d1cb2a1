"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.compose = exports.keys = exports.Level = exports.Order = void 0;
var __tk = require("typekey/emitted");
__tk.format(1, "src/types.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["type", "format-1:types#Local~1", "Local"], ["class", "format-1#Order", "Order"], ["type", "format-1#Box", "Box", [1]], ["primitive", "any", "any"], ["type", "format-1#Box", "Box", [3]], ["primitive", "never", "never"], ["type", "format-1#Box", "Box", [5]], ["primitive", "unknown", "unknown"], ["type", "format-1#Box", "Box", [7]], ["union", "|", "union", [4, 6, 8]], ["primitive", "format-1#Level", "Level"], ["primitive", "format-1#Level[\"Low\"]", "Level.Low", [], 0], ["primitive", "format-1#Level[\"High\"]", "Level.High", [], "high"], ["type", "typeof format-1#Level", "typeof Level"], ["shape", "[*, *, *, *]", "tuple", [10, 11, 12, 13]], ["primitive", "\"a*\\\"\"", "\"a*\\\"\"", [], "a*\""], ["primitive", "-1.5", "-1.5", [], -1.5], ["primitive", "2n", "2n", [], BigInt("2")], ["primitive", "true", "true", [], true], ["primitive", "boolean", "boolean"], ["primitive", "null", "null"], ["primitive", "undefined", "undefined"], ["primitive", "void", "void"], ["primitive", "object", "object"], ["primitive", "symbol", "symbol"], ["shape", "[*, *, *, *, *, *, *, *, *, *]", "tuple", [15, 16, 17, 18, 19, 20, 21, 22, 23, 24]], ["type", "format.pinned", "Pinned"], ["type", "format-1#Hook", "Hook", [26]], ["type", "format-1#Outer.Inner", "Inner"], ["type", "format-1:types#Private", "Private"], ["intersection", "&", "intersection", [27, 28, 29]], ["primitive", "\"on\"", "\"on\"", [], "on"], ["qualified", "typekey#Qualified", "", [19, 31]], ["qualified", "typekey#Qualified", "", [1, 10]], ["union", "|", "union", [32, 33]], ["type", "Partial", "Partial", [1], [0]], ["primitive", "3", "3", [], 3], ["shape", "() => *", "function", [36]], ["primitive", "number", "number"], ["primitive", "2", "2", [], 2], ["type", "Date", "Date"], ["primitive", "1", "1", [], 1], ["union", "|", "union", [41, 21]], ["shape", "{ *; [key: *]: *; \"a b\": *; readonly b?: * }", "object", [37, 38, 39, 40, 42]], ["union", "|", "union", [39, 21]], ["type", "Array", "Array", [36]], ["shape", "(this: *, *, *?, ...*) => #1 is *", "function", [1, 7, 44, 45, 41]], ["shape", "readonly [*, ...Array<*>]", "tuple", [41, 39]], ["shape", "abstract new (*, *?) => *", "function", [41, 44, 47]], ["primitive", "typeof format-1:types#brand", "typeof brand"], ["shape", "`id-${*}`", "string", [38]], ["shape", "{ [*]: * }", "object", [49, 50]], ["primitive", "string", "string"], ["intersection", "&", "intersection", [51, 52]], ["union", "|", "union", [52, 55, 56], null, "~0sxi8jm0mi2cyu1mo3grs0n2s2ux"], ["shape", "{ [key: *]: * }", "object", [52, 54], null, "~00lnv8603n741x0fccml50mabpj1"], ["type", "Array", "Array", [54], null, "~0v1sswm1x53obl01fce0h0a2mibp"], ["shape", "<T1 extends *>(*) => *", "function", [23, 58, 59], null, "~1anoakd02y13uk0h6d05x1tswcoc"], ["primitive", "#T1", "T1", [57], null, "~0xpx7db19xstqe15wnet91kvn4bm"], ["shape", "keyof *", "keyof", [58], null, "~0a7b3vi1vbkytc0rp8jbj1qv4u1s"], ["type", "format-1#Box", "Box", [2]], ["type", "format-1#Box", "Box", [60]], ["type", "format-1#Box", "Box", [61]], ["type", "format-1#Box", "Box", [62]], ["type", "format-1#Box", "Box", [63]], ["type", "format-1#Box", "Box", [26]], ["type", "format-1#Box", "Box", [65]], ["type", "format-1#Box", "Box", [66]], ["type", "format-1#Box", "Box", [67]], ["type", "format-1#Hook", "Hook", [68]], ["type", "format-1#Box", "Box", [69]], ["type", "format-1#Box", "Box", [70]], ["type", "format-1#Box", "Box", [71]], ["type", "format-1#Box", "Box", [72]], ["type", "format-1#Box", "Box", [73]], ["type", "format-1#Box", "Box", [74]], ["type", "Map", "Map", [64, 75]], ["variable", "?0", "T", [], 0], ["type", "Readonly", "Readonly", [77], [0]], ["variable", "?1", "T2", [], 1], ["type", "Array", "Array", [79]], ["union", "|", "union", [80, 21]], ["primitive", "\"n\"", "\"n\"", [], "n"], ["qualified", "typekey#Qualified", "", [79, 82]], ["shape", "[*, *, *]", "tuple", [78, 81, 83]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
const typekey_1 = require("typekey");
class Order {
}
exports.Order = Order;
var Level;
(function (Level) {
    Level[Level["Low"] = 0] = "Low";
    Level["High"] = "high";
})(Level || (exports.Level = Level = {}));
function local() {
    return (0, typekey_1.keyOf)(__tkKey(0));
}
exports.keys = [
    (0, typekey_1.keyOf)(__tkKey(2)),
    (0, typekey_1.keyOf)(__tkKey(9)),
    (0, typekey_1.keyOf)(__tkKey(14)),
    (0, typekey_1.keyOf)(__tkKey(25)),
    (0, typekey_1.keyOf)(__tkKey(30)),
    (0, typekey_1.keyOf)(__tkKey(34)),
    (0, typekey_1.keyOf)(__tkKey(35)),
    (0, typekey_1.keyOf)(__tkKey(43)),
    (0, typekey_1.keyOf)(__tkKey(46)),
    (0, typekey_1.keyOf)(__tkKey(48)),
    (0, typekey_1.keyOf)(__tkKey(53)),
    (0, typekey_1.keyOf)(__tkKey(54)),
    (0, typekey_1.keyOf)(__tkKey(56)),
    (0, typekey_1.keyOf)(__tkKey(57)),
    (0, typekey_1.keyOf)(__tkKey(76)),
    local(),
];
const compose = (t, u) => (0, typekey_1.keyOf)(__tk.fill(__tkKey(84), t, u));
exports.compose = compose;
