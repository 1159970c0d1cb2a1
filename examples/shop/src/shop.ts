import type { Module } from 'typekey';
import { events } from './events.js';
import { orders } from './orders.js';
import { payments } from './payment.js';
import { requests } from './server.js';
import { settings } from './settings.js';
import { storage } from './storage.js';
import { transactions } from './transactions.js';

export const shop = (environment: object): Module => [
  settings(environment),
  storage,
  transactions,
  events,
  payments,
  orders,
  requests,
];
