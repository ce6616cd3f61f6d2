-- What Prisma's schema cannot say: checks, partial indexes, triggers and search.

-- No column holds NaN. A numeric with a precision already refuses infinity.
DO $$
DECLARE numeric_column record;
BEGIN
  FOR numeric_column IN
    SELECT table_name, column_name FROM information_schema.columns
    WHERE table_schema = current_schema() AND data_type = 'numeric'
  LOOP
    EXECUTE format('ALTER TABLE %I ADD CONSTRAINT %I CHECK (%I <> ''NaN'')', numeric_column.table_name,
      numeric_column.table_name || '_' || numeric_column.column_name || '_finite', numeric_column.column_name);
  END LOOP;
END $$;

ALTER TABLE transfer ADD CONSTRAINT transfer_moves_money CHECK (amount > 0 AND debit <> credit);
ALTER TABLE charge ADD CONSTRAINT charge_amounts CHECK (amount > 0 AND open_amount BETWEEN 0 AND amount);
ALTER TABLE credit ADD CONSTRAINT credit_amounts CHECK (amount > 0 AND open_amount BETWEEN 0 AND amount);
ALTER TABLE allocation ADD CONSTRAINT allocation_amount CHECK (amount <> 0);
ALTER TABLE reading ADD CONSTRAINT reading_value CHECK (value >= 0);
ALTER TABLE meter ADD CONSTRAINT meter_figures CHECK (multiplier > 0 AND opening_reading >= 0 AND removed_on >= installed_on);
ALTER TABLE service ADD CONSTRAINT service_dates CHECK (ends_on >= starts_on);
ALTER TABLE unit ADD CONSTRAINT unit_figures CHECK (edus >= 0 AND ends_on >= starts_on);
ALTER TABLE account ADD CONSTRAINT account_dates CHECK (closed_on >= opened_on);
ALTER TABLE cycle ADD CONSTRAINT cycle_due_rule CHECK ((due_days IS NULL) <> (due_day IS NULL));

CREATE UNIQUE INDEX bill_run_one_open_per_cycle ON bill_run (cycle_id) WHERE status IN ('calculating', 'in_review', 'posting', 'rebilling', 'reversing');
CREATE UNIQUE INDEX reading_one_in_force ON reading (meter_id, closes_on) WHERE superseded_at IS NULL;
CREATE UNIQUE INDEX meter_serial_in_use ON meter (utility_id, serial) WHERE removed_on IS NULL;
CREATE UNIQUE INDEX charge_assessed_once ON charge (account_id, late_key, late_revision) WHERE late_key IS NOT NULL;
CREATE UNIQUE INDEX payment_plan_one_open ON payment_plan (account_id) WHERE ended_on IS NULL;
CREATE UNIQUE INDEX autopay_one_open ON autopay (account_id) WHERE ended_on IS NULL;
CREATE UNIQUE INDEX municipal_invoice_one_in_force ON municipal_invoice (run_id, district) WHERE canceled_on IS NULL;
CREATE INDEX charge_unstated ON charge (account_id) WHERE statement_id IS NULL;
CREATE INDEX credit_unstated ON credit (account_id) WHERE statement_id IS NULL;
CREATE INDEX charge_invoiced ON charge (fee_invoice_id) WHERE fee_invoice_id IS NOT NULL;
CREATE INDEX charge_for_escrow ON charge (escrow_id) WHERE escrow_id IS NOT NULL;
-- Partial, so that a chunk cannot choose it to find its own drafts, and read the whole run's.
CREATE INDEX draft_by_total ON draft (run_id, total DESC NULLS LAST, account_id DESC NULLS LAST) WHERE total IS NOT NULL;
CREATE INDEX draft_exceptions ON draft (run_id, total DESC NULLS LAST) WHERE status <> 'ready' OR flags <> '{}';
CREATE INDEX credit_reductions ON credit (reduces_id) WHERE reduces_id IS NOT NULL;

-- A draft lives for days, so compressing it costs more than it saves.
ALTER TABLE draft ALTER services SET STORAGE EXTERNAL;

-- Room on each page lets a balance change without touching the account's indexes.
-- A run changes every row of a page at once, and of the kinds of index only BRIN can follow a column for free.
ALTER TABLE account SET (fillfactor = 45);
CREATE INDEX account_revised ON account USING brin (revised_at) WITH (pages_per_range = 4, autosummarize = on);

-- What each service is billed for each period, once corrections are counted.
CREATE VIEW billed_service AS
  SELECT s.* FROM invoice_service s WHERE NOT EXISTS (SELECT FROM withdrawal WHERE invoice_service_id = s.id);

-- Append-only tables. A migration that adds a column to `charge` or `credit` must make `fixed_columns` again.
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% is append-only: reverse the entry instead', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;

DO $$
DECLARE name text;
BEGIN
  FOREACH name IN ARRAY ARRAY['transfer', 'allocation', 'payment', 'invoice', 'invoice_service', 'invoice_line',
    'correction', 'withdrawal', 'certification', 'fee_invoice', 'escrow_outlay', 'rate_book_revision', 'audit_event'] LOOP
    EXECUTE format('CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', name);
  END LOOP;
  FOREACH name IN ARRAY ARRAY['charge', 'credit'] LOOP
    EXECUTE format('CREATE TRIGGER append_only BEFORE DELETE OR TRUNCATE ON %I EXECUTE FUNCTION refuse_change()', name);
    EXECUTE format('CREATE TRIGGER fixed_columns BEFORE UPDATE OF %s ON %I EXECUTE FUNCTION refuse_change()',
      (SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute
       WHERE attrelid = name::regclass AND attnum > 0 AND attname NOT IN ('open_amount', 'statement_id', 'due_on')), name);
  END LOOP;
END $$;

-- Closing a month takes this lock alone, so it waits for whoever is still booking entries in that month.
CREATE FUNCTION first_open_day(of_utility uuid) RETURNS date LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock_shared(hashtext('books ' || of_utility));
  RETURN (SELECT closed_through + 1 FROM utility WHERE id = of_utility);
END $$;

CREATE FUNCTION refuse_closed_month() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM (SELECT utility_id, min(booked_on) AS booked_on FROM added GROUP BY 1) earliest
      WHERE booked_on < first_open_day(utility_id)) THEN
    RAISE EXCEPTION 'That month is closed' USING ERRCODE = 'restrict_violation';
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER open_months_only AFTER INSERT ON transfer REFERENCING NEW TABLE AS added EXECUTE FUNCTION refuse_closed_month();

-- A draft remembers its account's revision. Triggers raise it, so that no code path can change a bill's inputs unseen.
CREATE FUNCTION raise_account_revision() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_TABLE_NAME = 'unit' THEN
    UPDATE account SET revision = revision + 1, revised_at = now() WHERE property_id IN (SELECT property_id FROM changed);
  ELSE
    UPDATE account SET revision = revision + 1, revised_at = now() WHERE id IN (SELECT account_id FROM changed);
  END IF;
  -- A master meter's bill also rests on the meters downstream of it.
  IF TG_TABLE_NAME = 'reading' THEN
    UPDATE account SET revision = revision + 1, revised_at = now() WHERE id IN (
      SELECT master.account_id FROM meter sub JOIN meter master ON master.id = sub.master_id WHERE sub.id IN (SELECT meter_id FROM changed) AND sub.master_id IS NOT NULL);
  ELSIF TG_TABLE_NAME = 'meter' THEN
    UPDATE account SET revision = revision + 1, revised_at = now() WHERE id IN (SELECT account_id FROM meter WHERE id IN (SELECT master_id FROM changed));
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE name text; event text;
BEGIN
  FOREACH name IN ARRAY ARRAY['reading', 'meter', 'service', 'service_fact', 'unit', 'lab_sample'] LOOP
    FOREACH event IN ARRAY ARRAY['insert', 'update', 'delete'] LOOP
      EXECUTE format('CREATE TRIGGER %I AFTER %s ON %I REFERENCING %s TABLE AS changed EXECUTE FUNCTION raise_account_revision()',
        'revise_on_' || event, event, name, CASE event WHEN 'delete' THEN 'OLD' ELSE 'NEW' END);
    END LOOP;
  END LOOP;
END $$;

-- Each statement adds what it changed to the run's totals. The argument is 1 for rows that arrive and -1 for those that go.
CREATE FUNCTION add_to_run_totals() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE sign int := TG_ARGV[0];
BEGIN
  IF TG_TABLE_NAME = 'draft' THEN
    INSERT INTO run_count (run_id, state, count, total)
    SELECT run_id, CASE WHEN changed.status = 'ready' AND flags <> '{}' THEN 'flagged' ELSE changed.status::text END, sign * count(*), sign * coalesce(sum(total), 0)
    FROM changed GROUP BY 1, 2;
    INSERT INTO run_total (run_id, is_draft, schedule, name, count, usage, billed_usage, usage_unit, amount)
      SELECT run_id, true, schedule, max(name), sign * count(*), sign * sum(usage), sign * sum(coalesce("billedUsage", usage)), max("usageUnit"), sign * sum(amount)
      FROM changed, jsonb_to_recordset(summary) AS s (schedule text, name text, usage numeric, "billedUsage" numeric, "usageUnit" text, amount numeric)
      WHERE changed.status IN ('ready', 'approved') AND run_id IN (SELECT id FROM bill_run WHERE status IN ('calculating', 'in_review'))
      GROUP BY run_id, schedule;
  ELSIF TG_TABLE_NAME = 'invoice' THEN
    INSERT INTO run_count (run_id, state, count, total) SELECT run_id, 'posted', count(*), sum(current_charges) FROM changed GROUP BY 1;
  ELSIF TG_TABLE_NAME = 'invoice_service' THEN
    INSERT INTO run_total (run_id, is_draft, schedule, name, count, usage, billed_usage, usage_unit, amount)
      SELECT (SELECT run_id FROM invoice WHERE id = invoice_id), false, schedule, max(name), count(*), sum(usage), sum(coalesce(billed_usage, usage)), max(usage_unit), sum(amount)
      FROM changed GROUP BY 1, schedule;
  ELSE
    INSERT INTO run_total (run_id, is_draft, schedule, name, count, usage, billed_usage, usage_unit, amount)
      SELECT (SELECT run_id FROM invoice WHERE id = invoice_id), false, schedule, max(name), -count(*), -sum(usage), -sum(coalesce(billed_usage, usage)), max(usage_unit), -sum(amount)
      FROM invoice_service WHERE id = ANY(ARRAY(SELECT invoice_service_id FROM changed)) GROUP BY 1, schedule;
    -- A withdrawn period is unbilled again, so a run in review may now be missing the account.
    UPDATE account SET revised_at = now() WHERE id = ANY(ARRAY(SELECT (SELECT account_id FROM invoice_service WHERE id = invoice_service_id) FROM changed));
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER total_added AFTER INSERT ON draft REFERENCING NEW TABLE AS changed EXECUTE FUNCTION add_to_run_totals(1);
CREATE TRIGGER total_after AFTER UPDATE ON draft REFERENCING NEW TABLE AS changed EXECUTE FUNCTION add_to_run_totals(1);
CREATE TRIGGER total_before AFTER UPDATE ON draft REFERENCING OLD TABLE AS changed EXECUTE FUNCTION add_to_run_totals('-1');
CREATE TRIGGER total_removed AFTER DELETE ON draft REFERENCING OLD TABLE AS changed EXECUTE FUNCTION add_to_run_totals('-1');
CREATE TRIGGER total_added AFTER INSERT ON invoice REFERENCING NEW TABLE AS changed EXECUTE FUNCTION add_to_run_totals(1);
CREATE TRIGGER total_added AFTER INSERT ON invoice_service REFERENCING NEW TABLE AS changed EXECUTE FUNCTION add_to_run_totals(1);
CREATE TRIGGER total_removed AFTER INSERT ON withdrawal REFERENCING NEW TABLE AS changed EXECUTE FUNCTION add_to_run_totals('-1');

-- Search ignores case and accents, and forgives typos.
CREATE EXTENSION IF NOT EXISTS pg_trgm;
CREATE EXTENSION IF NOT EXISTS unaccent;
CREATE FUNCTION search_key(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE STRICT
  RETURN lower(unaccent('unaccent'::regdictionary, $1));

CREATE INDEX customer_name_search ON customer USING gin (search_key(name) gin_trgm_ops);
CREATE INDEX property_street_search ON property USING gin (search_key(street) gin_trgm_ops);
CREATE INDEX property_parcel_search ON property USING gin (search_key(parcel) gin_trgm_ops);
CREATE INDEX account_number_search ON account USING gin (search_key(number) gin_trgm_ops);
CREATE INDEX meter_serial_search ON meter USING gin (search_key(serial) gin_trgm_ops);

-- A code without the case or leading zeros that a spreadsheet may have changed.
CREATE FUNCTION code_key(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE STRICT RETURN ltrim(lower($1), '0');

CREATE INDEX account_number_key ON account (utility_id, code_key(number));
CREATE INDEX meter_serial_key ON meter (utility_id, code_key(serial));
CREATE INDEX property_street_key ON property (utility_id, lower(street));
CREATE INDEX reading_imported ON reading (import_id) WHERE import_id IS NOT NULL;
