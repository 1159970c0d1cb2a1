import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["class", "app:main#More", "More"], ["class", "app:main#Twice", "Twice"], ["type", "app:main#Db", "Db"], ["class", "app:main#Sql", "Sql"], ["primitive", "number", "number"], ["class", "app:main#Invoice", "Invoice"], ["shape", "(*) => *", "function", [4, 5]], ["shape", "{ make: * }", "object", [6]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkInjector0(modules, options, site) { return __tk.injector((l0, r0) => {
__tk.intercept(l0, { rules: () => r0[3], need: (rule) => [n0, "", __tkKey(0)] }, { rules: () => r0[4], need: (rule) => [__tk.once(() => __tk.node(l0, __tkKey(1), __tk.construct(__tkKey(1), rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] }))), "", __tkKey(1)] });
const n0 = __tk.once(() => __tk.node(l0, __tkKey(0), __tk.construct(__tkKey(0), 0, [], { marked: __tk.marked("app:main#More"), described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] })));
const n1 = __tk.once(() => { const rule = __tk.the(r0[0]); return __tk.node(l0, __tkKey(2), __tk.link([__tk.once(() => __tk.node(l0, __tkKey(3), __tk.construct(__tkKey(3), rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] }))), "", __tkKey(3)]), rule); });
const n2 = __tk.once(() => { const rule = __tk.the(r0[1]); return __tk.node(l0, __tkKey(6), __tk.assisted(l0, null, (argument) => __tk.construct(__tkKey(5), rule.value, [[n1, "db", __tkKey(2)], argument(0)], { described: [(C, enter, p0, p1) => { return (s) => { const v0 = p0(s); const v1 = p1(s); enter(); return new C(v0, v1); }; }] })), rule); });
const n3 = __tk.once(() => { const rule = __tk.the(r0[2]); return __tk.node(l0, __tkKey(7), __tk.assisted(l0, "make", (argument) => __tk.construct(__tkKey(5), rule.value, [[n1, "db", __tkKey(2)], argument(0)], { described: [(C, enter, p0, p1) => { return (s) => { const v0 = p0(s); const v1 = p1(s); enter(); return new C(v0, v1); }; }] })), rule); });
return { roots: [n1, n2, n3, n0], keys: { "app:main#Db": n1, "((number) => app:main#Invoice)": n2, "({ make: ((number) => app:main#Invoice) })": n3 } };
}, __tk.match(modules, [["bind app:main#Db to app:main#Sql", 0], ["assisted ((number) => app:main#Invoice) to app:main#Invoice", 1], ["assisted ({ make: ((number) => app:main#Invoice) }) to app:main#Invoice", 2], ["intercept with app:main#More", 3, 1], ["intercept with app:main#Twice", 4]]), [], options, site); };
import { assisted, bind, createInjector, injectable, intercept } from 'typekey';
import { flag, show } from './show.js';
class Sql {
    name = 'sql';
}
class Memory {
    name = 'memory';
}
class Shop {
    db;
    constructor(db) {
        this.db = db;
    }
}
const log = [];
class Invoice {
    db;
    total;
    constructor(db, total) {
        this.db = db;
        this.total = total;
    }
    sum() { return this.total; }
}
class Twice {
    invoke(call) { log.push(call.method.owner); return 2 * call.proceed(); }
}
class More {
    invoke(call) { return 1 + call.proceed(); }
}
__tk.mark(More, ["app:main#More", 1]);
const injector = __tkInjector0([__tk.rule("bind app:main#Db").to(Sql, "app:main#Sql"), __tk.rule("assisted ((number) => app:main#Invoice)").to(Invoice, "app:main#Invoice"), __tk.rule("assisted ({ make: ((number) => app:main#Invoice) })").to(Invoice, "app:main#Invoice"),
    flag('a') && __tk.rule(({ name }) => name === 'sum', "intercept").with(More, "app:main#More"), __tk.rule(({ name }) => name === 'sum', "intercept").with(Twice, "app:main#Twice")], void 0, "src/main.ts:16");
await show(() => [injector.get("((number) => app:main#Invoice)")(3).sum(), injector.get("({ make: ((number) => app:main#Invoice) })").make(4), log]);
