"use server";

import {
  drawInput,
  drawOnEscrow,
  escrowReleaseInput,
  extendEscrow,
  forfeitEscrow,
  releaseEscrow,
  requestTopUp,
  takeBackOutlay,
  topUpInput,
} from "@/lib/permits/escrows";
import { byId, confirmedAction } from "@/lib/web/action";
import { invoiced } from "@/lib/web/invoiced";

export const drawOnEscrowAction = confirmedAction("take-payments", "none", drawInput, async (staff, input) => {
  await drawOnEscrow(staff, input);
  return { message: "Draw recorded." };
});

export const requestTopUpAction = confirmedAction("take-payments", "none", topUpInput, async (staff, input) =>
  invoiced(staff, "Top-up requested.", await requestTopUp(staff, input)),
);

export const extendEscrowAction = confirmedAction("take-payments", "none", byId, async (staff, { id }) =>
  invoiced(staff, "Deadline extended.", await extendEscrow(staff, id)),
);

export const releaseEscrowAction = confirmedAction("approve", "none", escrowReleaseInput, async (staff, input) => {
  await releaseEscrow(staff, input);
  return { message: "Release recorded." };
});

export const forfeitEscrowAction = confirmedAction("approve", "public", byId, async (staff, { id }) => {
  await forfeitEscrow(staff, id);
  return { message: "Deposit forfeited." };
});

export const takeBackOutlayAction = confirmedAction("approve", "public", byId, async (staff, { id }) => {
  await takeBackOutlay(staff, id);
  return { message: "Taken back." };
});
