export interface Out<T> {
    name: string;
    item?: T;
}
export interface Titled {
    title: string;
}
export declare const rules: import("typekey").Rule[];
declare class Disk {
}
declare class Cloud {
    readonly out: Out<Date>;
    constructor(out: Out<Date>);
}
declare const drivers: {
    disk: typeof Disk;
    cloud: typeof Cloud;
};
export declare function report(name: keyof typeof drivers): {
    chosen: string[];
    dependent: boolean[];
    picked: object;
    discovered: string[];
};
export {};
