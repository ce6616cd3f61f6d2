import { type Decimal, type DecimalLike, decimal, formatNumber, settle, sum } from "./decimal";

/** The largest amount that a money column holds. */
export const LARGEST_AMOUNT: Decimal = decimal("999999999999.99");

export const roundToCents = (amount: Decimal): Decimal => settle(amount).toDecimalPlaces(2);

// A run formats each amount many times, and most are already in this form.
const IN_CENTS = /^(0|[1-9]\d*)\.\d\d$/;

/** The form in which money crosses a boundary: plain, with two decimals. */
export const cents = (amount: DecimalLike): string =>
  typeof amount === "string" && IN_CENTS.test(amount) ? amount : roundToCents(decimal(amount)).toFixed(2);

function withDollarSign(number: string): string {
  return number.startsWith("-") ? `-$${number.slice(1)}` : `$${number}`;
}

export const formatMoney = (amount: DecimalLike): string =>
  withDollarSign(
    cents(amount)
      .replace(/^-(?=0\.00$)/, "")
      .replace(/\B(?=(\d{3})+\.)/g, ","),
  );

/** A price, or an amount before rounding, which may have fractions of a cent. */
export const formatPrice = (price: DecimalLike): string => withDollarSign(formatNumber(price, 2, 8));

/** Splits an amount in proportion to the weights. Spare cents go to the largest remainders, so none is lost. */
export function splitProRata(amount: Decimal, weights: Decimal[]): Decimal[] {
  const totalWeight = sum(weights);
  const shares = weights.map((weight) => {
    const exactCents = settle(amount.times(100).times(weight).div(totalWeight));
    return { wholeCents: exactCents.floor(), remainder: exactCents.mod(1) };
  });
  let spareCents = amount.times(100).minus(sum(shares.map((share) => share.wholeCents)));
  for (const share of shares.toSorted((a, b) => b.remainder.cmp(a.remainder))) {
    if (spareCents.lte(0)) break;
    share.wholeCents = share.wholeCents.plus(1);
    spareCents = spareCents.minus(1);
  }
  return shares.map((share) => share.wholeCents.div(100));
}
