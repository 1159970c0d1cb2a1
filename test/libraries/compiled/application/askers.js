import * as __tk from "typekey/emitted";
__tk.format(1, "src/main.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["type", "app:main#Db", "Db"], ["variable", "?0", "T", [], 0], ["type", "app:main#Repo", "Repo", [1]], ["class", "app:main#Sql", "Sql"], ["class", "app:main#Memory", "Memory"], ["class", "app:main#Shop", "Shop"], ["type", "app:main#Log", "Log"], ["type", "typekey#InjectionPoint", "InjectionPoint"], ["type", "app:main#Order", "Order"], ["primitive", "undefined", "undefined"], ["union", "|", "union", [8, 9]], ["type", "app:main#User", "User"], ["class", "app:main#Report", "Report", [11]], ["type", "typekey#Provider", "Provider", [6]], ["type", "Array", "Array", [11]], ["type", "app:main#Repo", "Repo", [14]], ["type", "Array", "Array", [1]], ["class", "app:main#Report", "Report", [8]], ["type", "Array", "Array", [8]], ["type", "app:main#Repo", "Repo", [18]], ["primitive", "null", "null"], ["union", "|", "union", [8, 20]], ["variable", "?T@src/main.ts:19", "T", [], "?T@src/main.ts:19"], ["class", "app:main#Report", "Report", [1]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkInjector0(modules, options, site) { return __tk.injector((l0, r0) => {
const n0 = __tk.once(() => { const rule = __tk.the(r0[0]); return __tk.node(l0, __tkKey(0), __tk.link([__tk.once(() => __tk.node(l0, __tkKey(3), __tk.construct(__tkKey(3), rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] }))), "", __tkKey(3)]), rule); });
const n1 = __tk.once(() => { const rule = __tk.the(r0[1]); return __tk.node(l0, __tkKey(0), __tk.link([__tk.once(() => __tk.node(l0, __tkKey(4), __tk.construct(__tkKey(4), rule.value, [], { described: [(C, enter) => { return (s) => { enter(); return new C(); }; }] }))), "", __tkKey(4)]), rule); });
const n2 = __tk.once(() => { const rule = __tk.the(r0[2]); return __tk.node(l0, __tkKey(5), __tk.construct(__tkKey(5), rule.value, [[n1, "db", __tkKey(0)]], { described: [(C, enter, p0) => { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; }] }), rule); });
const n3 = __tk.once(() => { const rule = __tk.the(r0[3]); return __tk.node(l0, __tkKey(0), __tk.value(rule.value), rule); });
const n4 = __tk.once(() => { const rule = __tk.the(r0[4]); return __tk.node(l0, __tkKey(6), __tk.call(rule.value, [[__tk.builtIn(l0, __tkKey(7), __tk.point(__tkKey(7))), "#1", __tkKey(7)]]), rule); });
const n5 = __tk.once(() => { const rule = __tk.the(r0[6]); return __tk.node(l0, __tkKey(10), __tk.value(rule.value), rule); });
const n6 = __tk.once(() => __tk.node(l0, __tkKey(12), __tk.construct(__tkKey(12), 0, [[__tk.builtIn(l0, __tkKey(13), __tk.handOver("provider", [n4, "", __tkKey(6)])), "log", __tkKey(13)], [n4, "log", __tkKey(6)], [n8, "repo", __tkKey(15), "inject"]], { marked: __tk.marked("app:main#Report"), described: [(C, enter, p0) => { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; }, [["app:main#Base", __tkKey(16)]]], arity: 1, methods: [["use",1]], generic: true })));
const n7 = __tk.once(() => __tk.node(l0, __tkKey(17), __tk.construct(__tkKey(17), 0, [[__tk.builtIn(l0, __tkKey(13), __tk.handOver("provider", [n4, "", __tkKey(6)])), "log", __tkKey(13)], [n4, "log", __tkKey(6)], [n9, "repo", __tkKey(19), "inject"]], { marked: __tk.marked("app:main#Report"), described: [(C, enter, p0) => { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; }, [["app:main#Base", __tkKey(16)]]], arity: 1, methods: [["use",1]], generic: true })));
const n8 = __tk.once(() => { const rule = __tk.the(__tk.instances(r0[7], [__tkKey(14)])); return __tk.node(l0, __tkKey(15), __tk.value(rule.value), rule); });
const n9 = __tk.once(() => { const rule = __tk.the(__tk.instances(r0[7], [__tkKey(18)])); return __tk.node(l0, __tkKey(19), __tk.value(rule.value), rule); });
return { roots: [n0, n1, n2, n3, n4, n5], keys: { "app:main#Db": n0, "app:main#Shop": n2, "app:main#Log": n4, "(app:main#Order|undefined)": n5, "app:main#Report<app:main#User> app:main#Db": n3, "app:main#Report<app:main#User>": n6, "app:main#Report<app:main#Order>": n7, "(app:main#Order|null)": __tk.builtIn(l0, __tkKey(21), __tk.nullish([n5, "", __tkKey(10)], null)) } };
}, __tk.match(modules, [["full app:main#Db class app:main#Sql", 0], ["full app:main#Db class app:main#Memory app:main#Shop", 1], ["full self app:main#Shop", 2], ["full app:main#Db value app:main#Report<app:main#User>", 3], ["full app:main#Log factory typekey#InjectionPoint", 4], ["full forAll 1", 5, 0, 0, [[["full app:main#Repo<?> value", 7]]], __tk.template(__tkKey(22))], ["full (app:main#Order|undefined) value", 6]], __tk.readFull), [__tk.callMethods()], options, site); };
function __tkMake1(C, enter) { return (s) => { enter(); return new C(); }; };
function __tkDisposer2(o, a, b) { return o[a] || o[b]; };
function __tkMake3(C, enter) { return (s) => { enter(); return new C(); }; };
function __tkDisposer4(o, a, b) { return o[a] || o[b]; };
function __tkMake5(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkDisposer6(o, a, b) { return o[a] || o[b]; };
function __tkMake7(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkDisposer8(o, a, b) { return o[a] || o[b]; };
import { bind, createInjector, forAll, inject, injectable, injected, keyOf, provide } from 'typekey';
import { show } from './show.js';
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
const helper = () => inject(__tkKey(0));
class Base {
    repo = inject(__tk.fill(__tkKey(2), __tk.own("app:main#Base", 0, this)));
}
__tk.body(Base, ["app:main#Base", [[__tkKey(2), "repo", "src/main.ts:15"]], [], true]);
class Report extends Base {
    log;
    db = helper();
    logged;
    constructor(log) {
        super();
        this.log = log;
    }
    use(log) { this.logged = log; }
}
__tk.body(Report, ["app:main#Report", [], [["use", [[__tkKey(6), "log", "src/main.ts:16"]]]], false]);
__tk.injectable(Report, [__tkKey(23), [[__tkKey(13), "log", "src/main.ts:16"]], __tkMake7, [["app:main#Base", __tkKey(16)]], __tkDisposer8]);
class Widget {
    db;
    use(db) { this.db = db; }
}
__tk.body(Widget, ["app:main#Widget", [], [["use", [[__tkKey(0), "db", "src/main.ts:17"]]]], false]);
const injector = __tkInjector0([bind(__tkKey(0), "src/main.ts:18").to(Sql, [__tkKey(3), [], __tkMake1, [], __tkDisposer2]), bind(__tkKey(0), "src/main.ts:18").to(Memory, [__tkKey(4), [], __tkMake3, [], __tkDisposer4]).for(__tkKey(5)), bind(Shop, [__tkKey(5), [[__tkKey(0), "db", "src/main.ts:11"]], __tkMake5, [], __tkDisposer6], "src/main.ts:18"), bind(__tkKey(0), "src/main.ts:18").toValue({ name: 'own' }).for(__tkKey(12)),
    provide(({ key, consumer, parameter }) => ({ text: [key, consumer, parameter].join() }), [[__tkKey(7), "#1", "src/main.ts:19"]], __tkKey(6), "src/main.ts:19"), forAll((__tkT_1638) => bind(__tk.fill(__tkKey(2), __tkT_1638), "src/main.ts:19").toValue({ of: String(keyOf(__tk.fill(__tkKey(1), __tkT_1638))) }), ["T"], "src/main.ts:19"),
    bind(__tkKey(10), "src/main.ts:20").toValue(undefined)], void 0, "src/main.ts:18");
await show(() => [injector.get(__tkKey(5)), injector.get(__tkKey(12)), injector.get(__tkKey(17)).db, injector.get(__tkKey(12)).log.get(), injector.get(__tkKey(6)), injector.get(__tkKey(21))]);
await show(() => [injector.call((shop) => [shop, inject(__tkKey(0))], [[__tkKey(5), "shop", "src/main.ts:22"]]), injector.injectMembers(new Widget())]);
