export interface User {
  readonly name: string;
}

export interface Order {
  readonly user: string;
  readonly item: string;
  readonly total: number;
}

export interface Shipment {
  readonly order: number;
  readonly to: string;
}

export interface Receipt {
  readonly order: number;
  readonly text: string;
}
