-- CreateSchema
CREATE SCHEMA IF NOT EXISTS "public";

-- CreateEnum
CREATE TYPE "staff_role" AS ENUM ('administrator', 'manager', 'clerk', 'auditor');

-- CreateEnum
CREATE TYPE "unit_kind" AS ENUM ('residential', 'commercial');

-- CreateEnum
CREATE TYPE "customer_class" AS ENUM ('residential', 'commercial', 'industrial', 'institutional', 'municipal');

-- CreateEnum
CREATE TYPE "occupancy" AS ENUM ('occupied', 'vacant', 'condemned', 'abandoned');

-- CreateEnum
CREATE TYPE "bank_account_type" AS ENUM ('checking', 'savings');

-- CreateEnum
CREATE TYPE "debit_file_status" AS ENUM ('made', 'sent', 'posted', 'canceled');

-- CreateEnum
CREATE TYPE "run_status" AS ENUM ('calculating', 'in_review', 'posting', 'posted', 'discarded', 'rebilling', 'reversing', 'reversed');

-- CreateEnum
CREATE TYPE "draft_status" AS ENUM ('ready', 'held', 'approved', 'set_aside');

-- CreateEnum
CREATE TYPE "hold_kind" AS ENUM ('dispute', 'bankruptcy', 'exemption');

-- CreateEnum
CREATE TYPE "stage_action" AS ENUM ('letter', 'shut_off', 'lien');

-- CreateEnum
CREATE TYPE "mail_status" AS ENUM ('queued', 'sent', 'failed');

-- CreateEnum
CREATE TYPE "bill_layout" AS ENUM ('letter', 'postcard', 'data');

-- CreateEnum
CREATE TYPE "import_kind" AS ENUM ('accounts', 'readings', 'payments', 'lab_results');

-- CreateEnum
CREATE TYPE "import_status" AS ENUM ('mapping', 'checking', 'checked', 'importing', 'imported', 'undone');

-- CreateEnum
CREATE TYPE "charge_kind" AS ENUM ('service', 'opening', 'penalty', 'interest', 'fee', 'adjustment', 'deposit', 'refund', 'reversal', 'budget', 'escrow');

-- CreateEnum
CREATE TYPE "credit_kind" AS ENUM ('payment', 'opening', 'adjustment', 'deposit', 'write_off', 'waiver', 'cancellation', 'budget');

-- CreateEnum
CREATE TYPE "payment_order" AS ENUM ('interest_first', 'oldest_first', 'bills_first');

-- CreateEnum
CREATE TYPE "book" AS ENUM ('receivable', 'unapplied', 'cash', 'deposits_held', 'service_revenue', 'penalty_revenue', 'interest_revenue', 'fee_revenue', 'written_off', 'brought_over', 'budget_deferred', 'escrow_held', 'adjustments');

-- CreateEnum
CREATE TYPE "adjustment_status" AS ENUM ('waiting', 'posted', 'declined');

-- CreateEnum
CREATE TYPE "meter_role" AS ENUM ('main', 'deduct', 'wastewater');

-- CreateEnum
CREATE TYPE "reading_kind" AS ENUM ('actual', 'estimated', 'customer', 'third_party', 'final');

-- CreateEnum
CREATE TYPE "field_order_kind" AS ENUM ('reread', 'visit', 'exchange', 'turn_off', 'turn_on');

-- CreateEnum
CREATE TYPE "sent_reading_status" AS ENUM ('waiting', 'accepted', 'declined');

-- CreateEnum
CREATE TYPE "payment_method" AS ENUM ('cash', 'check', 'card', 'bank');

-- CreateEnum
CREATE TYPE "reservation_status" AS ENUM ('in_review', 'declined', 'reserved', 'ended');

-- CreateEnum
CREATE TYPE "outlay_kind" AS ENUM ('draw', 'release', 'forfeit');

-- CreateEnum
CREATE TYPE "frequency" AS ENUM ('monthly', 'bimonthly', 'quarterly', 'semiannual', 'annual');

-- CreateTable
CREATE TABLE "app_user" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "password_hash" TEXT NOT NULL,
    "sign_in_version" INTEGER NOT NULL DEFAULT 1,
    "is_owner" BOOLEAN NOT NULL DEFAULT false,
    "two_step_secret" TEXT,
    "two_step_used" INTEGER NOT NULL DEFAULT 0,
    "recovery_used" INTEGER[] DEFAULT ARRAY[]::INTEGER[],

    CONSTRAINT "app_user_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "membership" (
    "user_id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "role" "staff_role" NOT NULL,

    CONSTRAINT "membership_pkey" PRIMARY KEY ("user_id","utility_id")
);

-- CreateTable
CREATE TABLE "customer_access" (
    "user_id" UUID NOT NULL,
    "customer_id" UUID NOT NULL,

    CONSTRAINT "customer_access_pkey" PRIMARY KEY ("user_id","customer_id")
);

-- CreateTable
CREATE TABLE "invitation" (
    "id" UUID NOT NULL,
    "token_hash" TEXT NOT NULL,
    "utility_id" UUID,
    "email" TEXT,
    "role" "staff_role",
    "account_id" UUID,
    "customer_id" UUID,
    "expires_at" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "invitation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "audit_event" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID,
    "actor_id" UUID,
    "actor_name" TEXT NOT NULL,
    "at" TIMESTAMPTZ NOT NULL,
    "action" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "changes" JSONB NOT NULL,

    CONSTRAINT "audit_event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "account_access" (
    "user_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,

    CONSTRAINT "account_access_pkey" PRIMARY KEY ("user_id","account_id")
);

-- CreateTable
CREATE TABLE "password_reset" (
    "token_hash" TEXT NOT NULL,
    "user_id" UUID NOT NULL,
    "expires_at" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "password_reset_pkey" PRIMARY KEY ("token_hash")
);

-- CreateTable
CREATE TABLE "attempt" (
    "id" UUID NOT NULL,
    "key_hash" TEXT NOT NULL,
    "at" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "attempt_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "customer" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "mailing_address" TEXT NOT NULL DEFAULT '',
    "email" TEXT NOT NULL DEFAULT '',
    "phone" TEXT NOT NULL DEFAULT '',
    "import_id" UUID,
    "is_undone" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "customer_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "property" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "street" TEXT NOT NULL,
    "city" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "zip" TEXT NOT NULL,
    "parcel" TEXT NOT NULL DEFAULT '',
    "district" TEXT NOT NULL DEFAULT '',
    "owner_id" UUID,
    "import_id" UUID,

    CONSTRAINT "property_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "unit" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "property_id" UUID NOT NULL,
    "label" TEXT NOT NULL,
    "kind" "unit_kind" NOT NULL,
    "edus" DECIMAL(24,6) NOT NULL,
    "starts_on" DATE,
    "ends_on" DATE,

    CONSTRAINT "unit_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "account" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "number" TEXT NOT NULL,
    "customer_id" UUID NOT NULL,
    "property_id" UUID,
    "class" "customer_class" NOT NULL,
    "opened_on" DATE NOT NULL,
    "closed_on" DATE,
    "balance" DECIMAL(14,2) NOT NULL DEFAULT 0,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "revised_at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "assessed_through" DATE,
    "assess_on" DATE,
    "import_id" UUID,
    "portal_code" TEXT NOT NULL DEFAULT upper(substr(replace((gen_random_uuid())::text, '-'::text, ''::text), 1, 12)),
    "is_paperless" BOOLEAN NOT NULL DEFAULT false,
    "wants_reminders" BOOLEAN NOT NULL DEFAULT false,
    "wants_receipts" BOOLEAN NOT NULL DEFAULT false,
    "wants_usage_alerts" BOOLEAN NOT NULL DEFAULT false,
    "is_undone" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "account_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "service" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "cycle_id" UUID NOT NULL,
    "schedule" TEXT NOT NULL,
    "starts_on" DATE NOT NULL,
    "ends_on" DATE,
    "standing_usage" DECIMAL(24,6),
    "is_suspended" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "service_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "service_fact" (
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "service_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "effective_on" DATE NOT NULL,
    "value" TEXT,

    CONSTRAINT "service_fact_pkey" PRIMARY KEY ("service_id","name","effective_on")
);

-- CreateTable
CREATE TABLE "note" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "text" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "written_on" DATE NOT NULL,

    CONSTRAINT "note_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "property_status" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "property_id" UUID NOT NULL,
    "status" "occupancy" NOT NULL,
    "effective_on" DATE NOT NULL,

    CONSTRAINT "property_status_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "api_token" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "token_hash" TEXT NOT NULL,
    "can_write" BOOLEAN NOT NULL,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ NOT NULL,
    "last_used_at" TIMESTAMPTZ,
    "revoked_at" TIMESTAMPTZ,

    CONSTRAINT "api_token_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "api_reply" (
    "utility_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "request_hash" TEXT NOT NULL,
    "body" JSONB,
    "created_at" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "api_reply_pkey" PRIMARY KEY ("utility_id","key")
);

-- CreateTable
CREATE TABLE "autopay" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "holder" TEXT NOT NULL,
    "routing" TEXT NOT NULL,
    "bank_account" TEXT NOT NULL,
    "last_four" TEXT NOT NULL,
    "type" "bank_account_type" NOT NULL,
    "ceiling" DECIMAL(14,2) NOT NULL,
    "authorization" TEXT NOT NULL,
    "authorized_by" TEXT NOT NULL,
    "authorized_at" TIMESTAMPTZ NOT NULL,
    "prenoted_on" DATE,
    "ended_on" DATE,
    "end_reason" TEXT,

    CONSTRAINT "autopay_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "debit_file" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "status" "debit_file_status" NOT NULL,
    "debit_on" DATE NOT NULL,
    "made_on" DATE NOT NULL,
    "made_by" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    "total" DECIMAL(14,2) NOT NULL,

    CONSTRAINT "debit_file_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "debit_entry" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "file_id" UUID NOT NULL,
    "autopay_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "trace" TEXT NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "payment_id" UUID,
    "return_code" TEXT,
    "returned_on" DATE,
    "change_code" TEXT,

    CONSTRAINT "debit_entry_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "submission" (
    "key" UUID NOT NULL,
    "redirect_to" TEXT,
    "created_at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "submission_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "backup" (
    "id" UUID NOT NULL,
    "made_at" TIMESTAMPTZ NOT NULL,
    "place" TEXT NOT NULL,
    "bytes" BIGINT NOT NULL DEFAULT 0,
    "error" TEXT,

    CONSTRAINT "backup_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "bill_run" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "cycle_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "period_from" DATE NOT NULL,
    "period_to" DATE NOT NULL,
    "bill_date" DATE NOT NULL,
    "due_date" DATE NOT NULL,
    "status" "run_status" NOT NULL,
    "rate_book_id" UUID NOT NULL,
    "actor_id" UUID,
    "actor_name" TEXT NOT NULL,
    "work_date" DATE NOT NULL,
    "reason" TEXT,
    "issuer" JSONB,
    "error" TEXT,
    "progress_at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "calculated_from" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "is_final" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "bill_run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "run_chunk" (
    "id" UUID NOT NULL,
    "run_id" UUID NOT NULL,
    "account_ids" UUID[],
    "is_done" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "run_chunk_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "draft" (
    "run_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_revision" INTEGER NOT NULL,
    "status" "draft_status" NOT NULL,
    "reason" TEXT,
    "flags" TEXT[],
    "total" DECIMAL(14,2),
    "usual_total" DECIMAL(14,2),
    "services" JSON NOT NULL,
    "summary" JSONB NOT NULL,
    "follows_estimate" BOOLEAN NOT NULL,

    CONSTRAINT "draft_pkey" PRIMARY KEY ("run_id","account_id")
);

-- CreateTable
CREATE TABLE "invoice" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "run_id" UUID NOT NULL,
    "sequence" INTEGER NOT NULL,
    "number" TEXT NOT NULL,
    "bill_date" DATE NOT NULL,
    "due_date" DATE NOT NULL,
    "addressee" JSONB NOT NULL,
    "previous_balance" DECIMAL(14,2) NOT NULL,
    "activity" JSONB NOT NULL,
    "current_charges" DECIMAL(14,2) NOT NULL,
    "amount_due" DECIMAL(14,2) NOT NULL,
    "circumstances" JSONB NOT NULL,
    "past_due" DECIMAL(14,2) NOT NULL,

    CONSTRAINT "invoice_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "invoice_service" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "invoice_id" UUID NOT NULL,
    "service_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "schedule" TEXT NOT NULL,
    "period_from" DATE NOT NULL,
    "rate_book_id" UUID NOT NULL,
    "correction_id" UUID,
    "revision" INTEGER NOT NULL,
    "served_from" DATE NOT NULL,
    "served_to" DATE NOT NULL,
    "usage" DECIMAL(24,6),
    "billed_usage" DECIMAL(24,6),
    "usage_unit" TEXT,
    "request" JSONB NOT NULL,
    "meters" JSONB NOT NULL,
    "notes" TEXT[],
    "amount" DECIMAL(14,2) NOT NULL,
    "booked_on" DATE NOT NULL,
    "class" "customer_class" NOT NULL,
    "fund_id" UUID NOT NULL,

    CONSTRAINT "invoice_service_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "invoice_line" (
    "utility_id" UUID NOT NULL,
    "invoice_service_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "label" TEXT NOT NULL,
    "explanation" TEXT NOT NULL,
    "component" TEXT NOT NULL,
    "quantity" DECIMAL(24,6),
    "unit" TEXT,
    "amount" DECIMAL(14,2) NOT NULL,
    "version" DATE NOT NULL,

    CONSTRAINT "invoice_line_pkey" PRIMARY KEY ("invoice_service_id","position")
);

-- CreateTable
CREATE TABLE "correction" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "invoice_id" UUID NOT NULL,
    "reason" TEXT NOT NULL,
    "made_by" TEXT NOT NULL,
    "posted_on" DATE NOT NULL,
    "due_on" DATE NOT NULL,

    CONSTRAINT "correction_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "withdrawal" (
    "invoice_service_id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "correction_id" UUID NOT NULL,
    "booked_on" DATE NOT NULL,

    CONSTRAINT "withdrawal_pkey" PRIMARY KEY ("invoice_service_id")
);

-- CreateTable
CREATE TABLE "run_refusal" (
    "run_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "reason" TEXT NOT NULL,

    CONSTRAINT "run_refusal_pkey" PRIMARY KEY ("run_id","account_id")
);

-- CreateTable
CREATE TABLE "budget_plan" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "cycle_id" UUID NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "settles_on" DATE NOT NULL,
    "leveled_through" DATE,

    CONSTRAINT "budget_plan_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "fee_invoice" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "subject" TEXT NOT NULL,
    "issued_on" DATE NOT NULL,
    "due_on" DATE NOT NULL,
    "content" JSONB NOT NULL,

    CONSTRAINT "fee_invoice_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "municipal_invoice" (
    "fee_invoice_id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "run_id" UUID NOT NULL,
    "district" TEXT NOT NULL,
    "facts" JSONB NOT NULL,
    "canceled_on" DATE,

    CONSTRAINT "municipal_invoice_pkey" PRIMARY KEY ("fee_invoice_id")
);

-- CreateTable
CREATE TABLE "run_total" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "run_id" UUID NOT NULL,
    "is_draft" BOOLEAN NOT NULL,
    "schedule" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "usage" DECIMAL(24,6),
    "billed_usage" DECIMAL(24,6),
    "usage_unit" TEXT,
    "amount" DECIMAL(14,2) NOT NULL,

    CONSTRAINT "run_total_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "run_count" (
    "id" UUID NOT NULL DEFAULT gen_random_uuid(),
    "run_id" UUID NOT NULL,
    "state" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "total" DECIMAL(14,2) NOT NULL,

    CONSTRAINT "run_count_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "hold" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "kind" "hold_kind" NOT NULL,
    "note" TEXT NOT NULL,
    "starts_on" DATE NOT NULL,
    "ends_on" DATE,

    CONSTRAINT "hold_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "payment_plan" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "agreed_on" DATE NOT NULL,
    "total" DECIMAL(14,2) NOT NULL,
    "installment" DECIMAL(14,2) NOT NULL,
    "first_due_on" DATE NOT NULL,
    "last_due_on" DATE NOT NULL,
    "ended_on" DATE,

    CONSTRAINT "payment_plan_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "notice" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "mailing_id" UUID NOT NULL,
    "ladder" TEXT NOT NULL,
    "stage" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "action" "stage_action" NOT NULL,
    "issued_on" DATE NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "fee_ids" UUID[],
    "letter" JSONB,
    "reconnected_on" DATE,

    CONSTRAINT "notice_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "lien" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "property_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "fund_ids" UUID[],
    "filed_on" DATE NOT NULL,
    "amount_filed" DECIMAL(14,2) NOT NULL,
    "reference" TEXT NOT NULL,
    "satisfied_on" DATE,
    "booked_on" DATE NOT NULL,

    CONSTRAINT "lien_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "certification" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "requester" TEXT NOT NULL,
    "issued_on" DATE NOT NULL,
    "good_through" DATE NOT NULL,
    "total" DECIMAL(14,2) NOT NULL,
    "content" JSONB NOT NULL,

    CONSTRAINT "certification_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "logo" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "logo_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "mail" (
    "id" UUID NOT NULL,
    "utility_id" UUID,
    "account_id" UUID,
    "invoice_id" UUID,
    "key" TEXT NOT NULL,
    "recipient" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "status" "mail_status" NOT NULL DEFAULT 'queued',
    "error" TEXT,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "queued_at" TIMESTAMPTZ NOT NULL,
    "try_at" TIMESTAMPTZ NOT NULL,
    "give_up_at" TIMESTAMPTZ NOT NULL,

    CONSTRAINT "mail_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "print_file" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "run_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "layout" "bill_layout" NOT NULL,
    "bills" INTEGER NOT NULL,
    "first_zip" TEXT NOT NULL,
    "last_zip" TEXT NOT NULL,
    "bytes" BYTEA,
    "made_at" TIMESTAMPTZ,
    "error" TEXT,
    "progress_at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "print_file_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "printing" (
    "invoice_id" UUID NOT NULL,
    "file_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "printing_pkey" PRIMARY KEY ("invoice_id")
);

-- CreateTable
CREATE TABLE "import" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "kind" "import_kind" NOT NULL,
    "file_name" TEXT NOT NULL,
    "status" "import_status" NOT NULL,
    "choices" JSONB NOT NULL,
    "summary" JSONB,
    "lines_done" INTEGER NOT NULL DEFAULT 0,
    "lines" INTEGER,
    "faults" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "actor_id" UUID,
    "actor_name" TEXT NOT NULL,
    "started_at" TIMESTAMPTZ NOT NULL,
    "progress_at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "import_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "import_chunk" (
    "import_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "import_chunk_pkey" PRIMARY KEY ("import_id","position")
);

-- CreateTable
CREATE TABLE "import_row" (
    "import_id" UUID NOT NULL,
    "line" INTEGER NOT NULL,
    "outcome" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "has_remark" BOOLEAN NOT NULL,
    "cells" TEXT[],

    CONSTRAINT "import_row_pkey" PRIMARY KEY ("import_id","line")
);

-- CreateTable
CREATE TABLE "import_memory" (
    "utility_id" UUID NOT NULL,
    "kind" "import_kind" NOT NULL,
    "headings" TEXT NOT NULL,
    "choices" JSONB NOT NULL,

    CONSTRAINT "import_memory_pkey" PRIMARY KEY ("utility_id","kind","headings")
);

-- CreateTable
CREATE TABLE "file_layout" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "kind" "import_kind" NOT NULL,
    "name" TEXT NOT NULL,
    "layout" JSONB NOT NULL,

    CONSTRAINT "file_layout_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "imported_payment" (
    "account_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "utility_id" UUID NOT NULL,
    "import_id" UUID NOT NULL,
    "credit_id" UUID NOT NULL,

    CONSTRAINT "imported_payment_pkey" PRIMARY KEY ("account_id","key")
);

-- CreateTable
CREATE TABLE "charge" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "fund_id" UUID NOT NULL,
    "kind" "charge_kind" NOT NULL,
    "label" TEXT NOT NULL,
    "explanation" TEXT NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "open_amount" DECIMAL(14,2) NOT NULL,
    "effective_on" DATE NOT NULL,
    "posted_on" DATE NOT NULL,
    "due_on" DATE,
    "grace_until" DATE,
    "statement_id" UUID,
    "invoice_service_id" UUID,
    "late_key" TEXT,
    "late_revision" INTEGER,
    "reverses_id" UUID,
    "booked_on" DATE NOT NULL,
    "fee_invoice_id" UUID,
    "escrow_id" UUID,

    CONSTRAINT "charge_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "credit" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "fund_id" UUID NOT NULL,
    "kind" "credit_kind" NOT NULL,
    "label" TEXT NOT NULL,
    "explanation" TEXT NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "open_amount" DECIMAL(14,2) NOT NULL,
    "effective_on" DATE NOT NULL,
    "posted_on" DATE NOT NULL,
    "statement_id" UUID,
    "payment_order" "payment_order" NOT NULL,
    "first_charge_ids" UUID[],
    "reduces_id" UUID,
    "booked_on" DATE NOT NULL,

    CONSTRAINT "credit_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "allocation" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "credit_id" UUID NOT NULL,
    "charge_id" UUID NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "effective_on" DATE NOT NULL,
    "posted_on" DATE NOT NULL,
    "booked_on" DATE NOT NULL,

    CONSTRAINT "allocation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "transfer" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "fund_id" UUID NOT NULL,
    "debit" "book" NOT NULL,
    "credit" "book" NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "effective_on" DATE NOT NULL,
    "posted_on" DATE NOT NULL,
    "source_id" UUID NOT NULL,
    "booked_on" DATE NOT NULL,

    CONSTRAINT "transfer_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "adjustment" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "fund_id" UUID NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "label" TEXT NOT NULL,
    "explanation" TEXT NOT NULL,
    "invoice_service_id" UUID,
    "status" "adjustment_status" NOT NULL,
    "requested_by" TEXT NOT NULL,
    "requested_on" DATE NOT NULL,
    "decided_by" TEXT,

    CONSTRAINT "adjustment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "meter" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "service_id" UUID,
    "serial" TEXT NOT NULL,
    "role" "meter_role" NOT NULL,
    "unit" TEXT NOT NULL,
    "multiplier" DECIMAL(24,6) NOT NULL,
    "dials" INTEGER,
    "route" TEXT NOT NULL DEFAULT '',
    "stop" INTEGER,
    "installed_on" DATE NOT NULL,
    "opening_reading" DECIMAL(24,6) NOT NULL,
    "removed_on" DATE,
    "master_id" UUID,
    "master_from" DATE,

    CONSTRAINT "meter_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "reading" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "meter_id" UUID NOT NULL,
    "closes_on" DATE NOT NULL,
    "read_on" DATE NOT NULL,
    "value" DECIMAL(24,6) NOT NULL,
    "kind" "reading_kind" NOT NULL,
    "entered_by" TEXT NOT NULL,
    "superseded_at" TIMESTAMPTZ,
    "accepted_by" TEXT,
    "import_id" UUID,
    "replaces_id" UUID,

    CONSTRAINT "reading_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "lab_sample" (
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "sampled_on" DATE NOT NULL,
    "name" TEXT NOT NULL,
    "value" DECIMAL(24,6) NOT NULL,
    "import_id" UUID,

    CONSTRAINT "lab_sample_pkey" PRIMARY KEY ("account_id","sampled_on","name")
);

-- CreateTable
CREATE TABLE "field_order" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "meter_id" UUID,
    "kind" "field_order_kind" NOT NULL,
    "note" TEXT NOT NULL,
    "ordered_on" DATE NOT NULL,
    "done_on" DATE,
    "result" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "field_order_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sent_reading" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "meter_id" UUID NOT NULL,
    "value" DECIMAL(24,6) NOT NULL,
    "read_on" DATE NOT NULL,
    "status" "sent_reading_status" NOT NULL DEFAULT 'waiting',
    "reply" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "sent_reading_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "payment" (
    "credit_id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "receipt_number" TEXT NOT NULL,
    "batch_id" UUID,
    "method" "payment_method" NOT NULL,
    "reference" TEXT NOT NULL,
    "taken_by" TEXT NOT NULL,

    CONSTRAINT "payment_pkey" PRIMARY KEY ("credit_id")
);

-- CreateTable
CREATE TABLE "payment_batch" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "received_on" DATE NOT NULL,
    "deposit_total" DECIMAL(14,2) NOT NULL,
    "opened_by" TEXT NOT NULL,
    "posted_on" DATE,
    "split" JSONB,

    CONSTRAINT "payment_batch_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "batch_item" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "batch_id" UUID NOT NULL,
    "account_id" UUID NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "method" "payment_method" NOT NULL,
    "reference" TEXT NOT NULL,

    CONSTRAINT "batch_item_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "application" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "account_id" UUID NOT NULL,
    "property_id" UUID,
    "name" TEXT NOT NULL,
    "site" TEXT NOT NULL,
    "edus" DECIMAL(24,6) NOT NULL,
    "opened_on" DATE NOT NULL,

    CONSTRAINT "application_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "permit" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "application_id" UUID NOT NULL,
    "fee" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "basis" TEXT NOT NULL,
    "charge_id" UUID,
    "valid_months" INTEGER,
    "is_inspected" BOOLEAN NOT NULL,
    "reinspection_fee" TEXT,
    "number" INTEGER,
    "issued_on" DATE,
    "issued_by" TEXT,
    "expires_on" DATE,
    "conditions" TEXT NOT NULL DEFAULT '',
    "withdrawn_on" DATE,

    CONSTRAINT "permit_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "inspection" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "application_id" UUID NOT NULL,
    "subject_id" UUID,
    "subject" TEXT NOT NULL,
    "inspected_on" DATE NOT NULL,
    "inspector" TEXT NOT NULL,
    "is_passed" BOOLEAN NOT NULL,
    "notes" TEXT NOT NULL,

    CONSTRAINT "inspection_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "reservation" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "application_id" UUID NOT NULL,
    "edus" DECIMAL(24,6) NOT NULL,
    "status" "reservation_status" NOT NULL,
    "requested_on" DATE NOT NULL,
    "starts_on" DATE,
    "ends_on" DATE,
    "years_billed" INTEGER NOT NULL DEFAULT 0,
    "note" TEXT NOT NULL DEFAULT '',

    CONSTRAINT "reservation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "tap" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "application_id" UUID NOT NULL,
    "reservation_id" UUID,
    "property_id" UUID NOT NULL,
    "label" TEXT NOT NULL,
    "kind" "unit_kind" NOT NULL,
    "edus" DECIMAL(24,6) NOT NULL,
    "charge_id" UUID,
    "tapped_on" DATE NOT NULL,
    "connected_on" DATE,
    "canceled_on" DATE,

    CONSTRAINT "tap_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "escrow" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "application_id" UUID NOT NULL,
    "fund_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "opened_on" DATE NOT NULL,
    "hold_months" INTEGER,
    "deadline" DATE,
    "extension_fee" TEXT,
    "extension_months" INTEGER,
    "closed_on" DATE,

    CONSTRAINT "escrow_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "escrow_outlay" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "escrow_id" UUID NOT NULL,
    "kind" "outlay_kind" NOT NULL,
    "amount" DECIMAL(14,2) NOT NULL,
    "payee" TEXT NOT NULL,
    "reference" TEXT NOT NULL,
    "note" TEXT NOT NULL,
    "made_on" DATE NOT NULL,
    "booked_on" DATE NOT NULL,
    "reverses_id" UUID,

    CONSTRAINT "escrow_outlay_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "rate_draft" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "title" TEXT NOT NULL,
    "effective_on" DATE NOT NULL,
    "based_on_id" UUID NOT NULL,
    "source" TEXT NOT NULL,
    "edits" INTEGER NOT NULL DEFAULT 0,
    "saved_by" TEXT NOT NULL,
    "saved_at" TIMESTAMPTZ NOT NULL,
    "notice" JSONB NOT NULL DEFAULT '{}',
    "resolution" TEXT,

    CONSTRAINT "rate_draft_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "rate_study" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "draft_id" UUID,
    "based_on_id" UUID NOT NULL,
    "source" TEXT NOT NULL,
    "rates_on" DATE NOT NULL,
    "periods_from" DATE,
    "periods_to" DATE,
    "target" DECIMAL(14,2),
    "bills_done" INTEGER NOT NULL DEFAULT 0,
    "bills" INTEGER NOT NULL DEFAULT 0,
    "progress_at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "result" JSONB,
    "faults" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,

    CONSTRAINT "rate_study_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ledger_code" (
    "utility_id" UUID NOT NULL,
    "fund_id" UUID NOT NULL,
    "book" "book" NOT NULL,
    "code" TEXT NOT NULL,

    CONSTRAINT "ledger_code_pkey" PRIMARY KEY ("fund_id","book")
);

-- CreateTable
CREATE TABLE "water_supply" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "month" DATE NOT NULL,
    "source" TEXT NOT NULL,
    "volume" DECIMAL(24,6) NOT NULL,
    "unit" TEXT NOT NULL,

    CONSTRAINT "water_supply_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "utility" (
    "id" UUID NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "time_zone" TEXT NOT NULL,
    "address" TEXT NOT NULL DEFAULT '',
    "phone" TEXT NOT NULL DEFAULT '',
    "email" TEXT NOT NULL DEFAULT '',
    "how_to_pay" TEXT NOT NULL DEFAULT '',
    "observes_federal_holidays" BOOLEAN NOT NULL DEFAULT true,
    "holidays" DATE[] DEFAULT ARRAY[]::DATE[],
    "sample" TEXT,
    "next_account_number" INTEGER NOT NULL DEFAULT 10001,
    "next_run_number" INTEGER NOT NULL DEFAULT 1,
    "next_batch_number" INTEGER NOT NULL DEFAULT 1,
    "next_certification_number" INTEGER NOT NULL DEFAULT 1,
    "payment_order" "payment_order" NOT NULL DEFAULT 'interest_first',
    "adjustment_limit" DECIMAL(14,2) NOT NULL DEFAULT 100,
    "thresholds" JSONB NOT NULL DEFAULT '{}',
    "logo_id" UUID,
    "bill_message" TEXT NOT NULL DEFAULT '',
    "bill_layout" "bill_layout" NOT NULL DEFAULT 'letter',
    "pay_online_url" TEXT NOT NULL DEFAULT '',
    "bank_settings" JSONB,
    "next_debit_file_number" INTEGER NOT NULL DEFAULT 1,
    "next_trace" INTEGER NOT NULL DEFAULT 1,
    "requires_two_step" BOOLEAN NOT NULL DEFAULT false,
    "next_application_number" INTEGER NOT NULL DEFAULT 1,
    "next_permit_number" INTEGER NOT NULL DEFAULT 1,
    "next_fee_invoice_number" INTEGER NOT NULL DEFAULT 1,
    "plant_edus" DECIMAL(24,6),
    "closed_through" DATE,

    CONSTRAINT "utility_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "rate_book_revision" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "source" TEXT NOT NULL,
    "saved_by" TEXT NOT NULL,
    "saved_at" TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "rate_book_revision_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "fund" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "is_clearing" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "fund_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "cycle" (
    "id" UUID NOT NULL,
    "utility_id" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "frequency" "frequency" NOT NULL,
    "first_month" INTEGER NOT NULL,
    "mail_day" INTEGER NOT NULL,
    "due_days" INTEGER,
    "due_day" INTEGER,
    "due_months" INTEGER[] DEFAULT ARRAY[]::INTEGER[],

    CONSTRAINT "cycle_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sample_load" (
    "id" UUID NOT NULL,
    "utilities_done" INTEGER NOT NULL DEFAULT 0,
    "faults" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "finished_at" TIMESTAMPTZ,

    CONSTRAINT "sample_load_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "app_user_email_key" ON "app_user"("email");

-- CreateIndex
CREATE INDEX "customer_access_customer_id_idx" ON "customer_access"("customer_id");

-- CreateIndex
CREATE UNIQUE INDEX "invitation_token_hash_key" ON "invitation"("token_hash");

-- CreateIndex
CREATE INDEX "audit_event_utility_id_at_idx" ON "audit_event"("utility_id", "at");

-- CreateIndex
CREATE INDEX "audit_event_account_id_idx" ON "audit_event"("account_id");

-- CreateIndex
CREATE INDEX "account_access_account_id_idx" ON "account_access"("account_id");

-- CreateIndex
CREATE INDEX "attempt_key_hash_at_idx" ON "attempt"("key_hash", "at");

-- CreateIndex
CREATE INDEX "customer_utility_id_idx" ON "customer"("utility_id");

-- CreateIndex
CREATE INDEX "property_utility_id_idx" ON "property"("utility_id");

-- CreateIndex
CREATE INDEX "unit_property_id_idx" ON "unit"("property_id");

-- CreateIndex
CREATE INDEX "account_portal_code_idx" ON "account"("portal_code");

-- CreateIndex
CREATE INDEX "account_utility_id_class_number_idx" ON "account"("utility_id", "class", "number");

-- CreateIndex
CREATE INDEX "account_customer_id_idx" ON "account"("customer_id");

-- CreateIndex
CREATE INDEX "account_property_id_idx" ON "account"("property_id");

-- CreateIndex
CREATE UNIQUE INDEX "account_utility_id_number_key" ON "account"("utility_id", "number");

-- CreateIndex
CREATE INDEX "service_account_id_idx" ON "service"("account_id");

-- CreateIndex
CREATE INDEX "service_cycle_id_account_id_idx" ON "service"("cycle_id", "account_id");

-- CreateIndex
CREATE INDEX "service_fact_account_id_idx" ON "service_fact"("account_id");

-- CreateIndex
CREATE INDEX "note_account_id_idx" ON "note"("account_id");

-- CreateIndex
CREATE INDEX "property_status_property_id_effective_on_idx" ON "property_status"("property_id", "effective_on");

-- CreateIndex
CREATE UNIQUE INDEX "api_token_token_hash_key" ON "api_token"("token_hash");

-- CreateIndex
CREATE INDEX "autopay_account_id_idx" ON "autopay"("account_id");

-- CreateIndex
CREATE INDEX "autopay_utility_id_idx" ON "autopay"("utility_id");

-- CreateIndex
CREATE UNIQUE INDEX "debit_file_utility_id_number_key" ON "debit_file"("utility_id", "number");

-- CreateIndex
CREATE UNIQUE INDEX "debit_entry_payment_id_key" ON "debit_entry"("payment_id");

-- CreateIndex
CREATE INDEX "debit_entry_utility_id_trace_idx" ON "debit_entry"("utility_id", "trace");

-- CreateIndex
CREATE INDEX "debit_entry_account_id_idx" ON "debit_entry"("account_id");

-- CreateIndex
CREATE UNIQUE INDEX "debit_entry_file_id_account_id_key" ON "debit_entry"("file_id", "account_id");

-- CreateIndex
CREATE INDEX "bill_run_cycle_id_period_from_idx" ON "bill_run"("cycle_id", "period_from");

-- CreateIndex
CREATE UNIQUE INDEX "bill_run_utility_id_number_key" ON "bill_run"("utility_id", "number");

-- CreateIndex
CREATE INDEX "run_chunk_run_id_is_done_idx" ON "run_chunk"("run_id", "is_done");

-- CreateIndex
CREATE INDEX "draft_account_id_idx" ON "draft"("account_id");

-- CreateIndex
CREATE INDEX "invoice_run_id_idx" ON "invoice"("run_id");

-- CreateIndex
CREATE UNIQUE INDEX "invoice_account_id_sequence_key" ON "invoice"("account_id", "sequence");

-- CreateIndex
CREATE INDEX "invoice_service_invoice_id_idx" ON "invoice_service"("invoice_id");

-- CreateIndex
CREATE INDEX "invoice_service_account_id_period_from_idx" ON "invoice_service"("account_id", "period_from");

-- CreateIndex
CREATE UNIQUE INDEX "invoice_service_service_id_period_from_revision_key" ON "invoice_service"("service_id", "period_from", "revision");

-- CreateIndex
CREATE INDEX "correction_invoice_id_idx" ON "correction"("invoice_id");

-- CreateIndex
CREATE INDEX "withdrawal_correction_id_idx" ON "withdrawal"("correction_id");

-- CreateIndex
CREATE UNIQUE INDEX "budget_plan_account_id_key" ON "budget_plan"("account_id");

-- CreateIndex
CREATE INDEX "fee_invoice_account_id_idx" ON "fee_invoice"("account_id");

-- CreateIndex
CREATE UNIQUE INDEX "fee_invoice_utility_id_number_key" ON "fee_invoice"("utility_id", "number");

-- CreateIndex
CREATE INDEX "municipal_invoice_run_id_idx" ON "municipal_invoice"("run_id");

-- CreateIndex
CREATE INDEX "run_total_run_id_idx" ON "run_total"("run_id");

-- CreateIndex
CREATE INDEX "run_count_run_id_idx" ON "run_count"("run_id");

-- CreateIndex
CREATE INDEX "hold_account_id_idx" ON "hold"("account_id");

-- CreateIndex
CREATE INDEX "payment_plan_account_id_idx" ON "payment_plan"("account_id");

-- CreateIndex
CREATE INDEX "notice_mailing_id_idx" ON "notice"("mailing_id");

-- CreateIndex
CREATE INDEX "notice_utility_id_idx" ON "notice"("utility_id");

-- CreateIndex
CREATE UNIQUE INDEX "notice_account_id_ladder_stage_issued_on_key" ON "notice"("account_id", "ladder", "stage", "issued_on");

-- CreateIndex
CREATE INDEX "lien_property_id_idx" ON "lien"("property_id");

-- CreateIndex
CREATE INDEX "lien_account_id_idx" ON "lien"("account_id");

-- CreateIndex
CREATE INDEX "certification_account_id_idx" ON "certification"("account_id");

-- CreateIndex
CREATE UNIQUE INDEX "certification_utility_id_number_key" ON "certification"("utility_id", "number");

-- CreateIndex
CREATE UNIQUE INDEX "mail_invoice_id_key" ON "mail"("invoice_id");

-- CreateIndex
CREATE UNIQUE INDEX "mail_key_key" ON "mail"("key");

-- CreateIndex
CREATE INDEX "mail_status_try_at_idx" ON "mail"("status", "try_at");

-- CreateIndex
CREATE INDEX "mail_account_id_idx" ON "mail"("account_id");

-- CreateIndex
CREATE UNIQUE INDEX "print_file_run_id_position_key" ON "print_file"("run_id", "position");

-- CreateIndex
CREATE INDEX "printing_file_id_idx" ON "printing"("file_id");

-- CreateIndex
CREATE INDEX "import_utility_id_idx" ON "import"("utility_id");

-- CreateIndex
CREATE UNIQUE INDEX "file_layout_utility_id_kind_name_key" ON "file_layout"("utility_id", "kind", "name");

-- CreateIndex
CREATE INDEX "imported_payment_import_id_idx" ON "imported_payment"("import_id");

-- CreateIndex
CREATE UNIQUE INDEX "charge_invoice_service_id_key" ON "charge"("invoice_service_id");

-- CreateIndex
CREATE UNIQUE INDEX "charge_reverses_id_key" ON "charge"("reverses_id");

-- CreateIndex
CREATE INDEX "charge_account_id_idx" ON "charge"("account_id");

-- CreateIndex
CREATE INDEX "credit_account_id_idx" ON "credit"("account_id");

-- CreateIndex
CREATE INDEX "allocation_credit_id_idx" ON "allocation"("credit_id");

-- CreateIndex
CREATE INDEX "allocation_charge_id_idx" ON "allocation"("charge_id");

-- CreateIndex
CREATE INDEX "allocation_account_id_idx" ON "allocation"("account_id");

-- CreateIndex
CREATE INDEX "transfer_account_id_idx" ON "transfer"("account_id");

-- CreateIndex
CREATE INDEX "transfer_utility_id_booked_on_idx" ON "transfer"("utility_id", "booked_on");

-- CreateIndex
CREATE INDEX "adjustment_utility_id_status_idx" ON "adjustment"("utility_id", "status");

-- CreateIndex
CREATE INDEX "adjustment_account_id_idx" ON "adjustment"("account_id");

-- CreateIndex
CREATE INDEX "meter_account_id_idx" ON "meter"("account_id");

-- CreateIndex
CREATE INDEX "meter_master_id_idx" ON "meter"("master_id");

-- CreateIndex
CREATE INDEX "meter_service_id_idx" ON "meter"("service_id");

-- CreateIndex
CREATE INDEX "reading_meter_id_closes_on_idx" ON "reading"("meter_id", "closes_on");

-- CreateIndex
CREATE INDEX "field_order_account_id_idx" ON "field_order"("account_id");

-- CreateIndex
CREATE INDEX "field_order_utility_id_done_on_idx" ON "field_order"("utility_id", "done_on");

-- CreateIndex
CREATE INDEX "sent_reading_utility_id_status_idx" ON "sent_reading"("utility_id", "status");

-- CreateIndex
CREATE INDEX "sent_reading_account_id_idx" ON "sent_reading"("account_id");

-- CreateIndex
CREATE INDEX "payment_utility_id_idx" ON "payment"("utility_id");

-- CreateIndex
CREATE INDEX "payment_batch_id_idx" ON "payment"("batch_id");

-- CreateIndex
CREATE UNIQUE INDEX "payment_batch_utility_id_number_key" ON "payment_batch"("utility_id", "number");

-- CreateIndex
CREATE INDEX "batch_item_batch_id_idx" ON "batch_item"("batch_id");

-- CreateIndex
CREATE UNIQUE INDEX "application_account_id_key" ON "application"("account_id");

-- CreateIndex
CREATE INDEX "application_property_id_idx" ON "application"("property_id");

-- CreateIndex
CREATE UNIQUE INDEX "application_utility_id_number_key" ON "application"("utility_id", "number");

-- CreateIndex
CREATE INDEX "permit_application_id_idx" ON "permit"("application_id");

-- CreateIndex
CREATE UNIQUE INDEX "permit_utility_id_number_key" ON "permit"("utility_id", "number");

-- CreateIndex
CREATE INDEX "inspection_application_id_idx" ON "inspection"("application_id");

-- CreateIndex
CREATE INDEX "reservation_application_id_idx" ON "reservation"("application_id");

-- CreateIndex
CREATE INDEX "tap_application_id_idx" ON "tap"("application_id");

-- CreateIndex
CREATE INDEX "tap_reservation_id_idx" ON "tap"("reservation_id");

-- CreateIndex
CREATE INDEX "escrow_application_id_idx" ON "escrow"("application_id");

-- CreateIndex
CREATE UNIQUE INDEX "escrow_outlay_reverses_id_key" ON "escrow_outlay"("reverses_id");

-- CreateIndex
CREATE INDEX "escrow_outlay_escrow_id_idx" ON "escrow_outlay"("escrow_id");

-- CreateIndex
CREATE INDEX "rate_draft_utility_id_idx" ON "rate_draft"("utility_id");

-- CreateIndex
CREATE INDEX "rate_study_utility_id_draft_id_idx" ON "rate_study"("utility_id", "draft_id");

-- CreateIndex
CREATE UNIQUE INDEX "water_supply_utility_id_month_source_key" ON "water_supply"("utility_id", "month", "source");

-- CreateIndex
CREATE UNIQUE INDEX "utility_slug_key" ON "utility"("slug");

-- CreateIndex
CREATE UNIQUE INDEX "utility_sample_key" ON "utility"("sample");

-- CreateIndex
CREATE UNIQUE INDEX "rate_book_revision_utility_id_number_key" ON "rate_book_revision"("utility_id", "number");

-- CreateIndex
CREATE UNIQUE INDEX "fund_utility_id_code_key" ON "fund"("utility_id", "code");

-- CreateIndex
CREATE UNIQUE INDEX "cycle_utility_id_code_key" ON "cycle"("utility_id", "code");

-- AddForeignKey
ALTER TABLE "membership" ADD CONSTRAINT "membership_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "app_user"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "membership" ADD CONSTRAINT "membership_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "customer_access" ADD CONSTRAINT "customer_access_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "app_user"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "customer_access" ADD CONSTRAINT "customer_access_customer_id_fkey" FOREIGN KEY ("customer_id") REFERENCES "customer"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invitation" ADD CONSTRAINT "invitation_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invitation" ADD CONSTRAINT "invitation_customer_id_fkey" FOREIGN KEY ("customer_id") REFERENCES "customer"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account_access" ADD CONSTRAINT "account_access_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "app_user"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account_access" ADD CONSTRAINT "account_access_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "customer" ADD CONSTRAINT "customer_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "property" ADD CONSTRAINT "property_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "property" ADD CONSTRAINT "property_owner_id_fkey" FOREIGN KEY ("owner_id") REFERENCES "customer"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "unit" ADD CONSTRAINT "unit_property_id_fkey" FOREIGN KEY ("property_id") REFERENCES "property"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account" ADD CONSTRAINT "account_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account" ADD CONSTRAINT "account_customer_id_fkey" FOREIGN KEY ("customer_id") REFERENCES "customer"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account" ADD CONSTRAINT "account_property_id_fkey" FOREIGN KEY ("property_id") REFERENCES "property"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "service" ADD CONSTRAINT "service_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "service" ADD CONSTRAINT "service_cycle_id_fkey" FOREIGN KEY ("cycle_id") REFERENCES "cycle"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "service_fact" ADD CONSTRAINT "service_fact_service_id_fkey" FOREIGN KEY ("service_id") REFERENCES "service"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "note" ADD CONSTRAINT "note_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "property_status" ADD CONSTRAINT "property_status_property_id_fkey" FOREIGN KEY ("property_id") REFERENCES "property"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "api_token" ADD CONSTRAINT "api_token_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "autopay" ADD CONSTRAINT "autopay_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "debit_entry" ADD CONSTRAINT "debit_entry_file_id_fkey" FOREIGN KEY ("file_id") REFERENCES "debit_file"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "debit_entry" ADD CONSTRAINT "debit_entry_autopay_id_fkey" FOREIGN KEY ("autopay_id") REFERENCES "autopay"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "bill_run" ADD CONSTRAINT "bill_run_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "bill_run" ADD CONSTRAINT "bill_run_cycle_id_fkey" FOREIGN KEY ("cycle_id") REFERENCES "cycle"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "bill_run" ADD CONSTRAINT "bill_run_rate_book_id_fkey" FOREIGN KEY ("rate_book_id") REFERENCES "rate_book_revision"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_chunk" ADD CONSTRAINT "run_chunk_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "bill_run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "draft" ADD CONSTRAINT "draft_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "bill_run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "draft" ADD CONSTRAINT "draft_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invoice" ADD CONSTRAINT "invoice_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invoice" ADD CONSTRAINT "invoice_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "bill_run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invoice_service" ADD CONSTRAINT "invoice_service_invoice_id_fkey" FOREIGN KEY ("invoice_id") REFERENCES "invoice"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invoice_service" ADD CONSTRAINT "invoice_service_service_id_fkey" FOREIGN KEY ("service_id") REFERENCES "service"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invoice_service" ADD CONSTRAINT "invoice_service_correction_id_fkey" FOREIGN KEY ("correction_id") REFERENCES "correction"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invoice_line" ADD CONSTRAINT "invoice_line_invoice_service_id_fkey" FOREIGN KEY ("invoice_service_id") REFERENCES "invoice_service"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "correction" ADD CONSTRAINT "correction_invoice_id_fkey" FOREIGN KEY ("invoice_id") REFERENCES "invoice"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "withdrawal" ADD CONSTRAINT "withdrawal_invoice_service_id_fkey" FOREIGN KEY ("invoice_service_id") REFERENCES "invoice_service"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "withdrawal" ADD CONSTRAINT "withdrawal_correction_id_fkey" FOREIGN KEY ("correction_id") REFERENCES "correction"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_refusal" ADD CONSTRAINT "run_refusal_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "bill_run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_refusal" ADD CONSTRAINT "run_refusal_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "fee_invoice" ADD CONSTRAINT "fee_invoice_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "municipal_invoice" ADD CONSTRAINT "municipal_invoice_fee_invoice_id_fkey" FOREIGN KEY ("fee_invoice_id") REFERENCES "fee_invoice"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "hold" ADD CONSTRAINT "hold_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "payment_plan" ADD CONSTRAINT "payment_plan_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "notice" ADD CONSTRAINT "notice_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "lien" ADD CONSTRAINT "lien_property_id_fkey" FOREIGN KEY ("property_id") REFERENCES "property"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "lien" ADD CONSTRAINT "lien_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "certification" ADD CONSTRAINT "certification_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "printing" ADD CONSTRAINT "printing_file_id_fkey" FOREIGN KEY ("file_id") REFERENCES "print_file"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "import_chunk" ADD CONSTRAINT "import_chunk_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "import"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "import_row" ADD CONSTRAINT "import_row_import_id_fkey" FOREIGN KEY ("import_id") REFERENCES "import"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "charge" ADD CONSTRAINT "charge_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "charge" ADD CONSTRAINT "charge_fund_id_fkey" FOREIGN KEY ("fund_id") REFERENCES "fund"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "charge" ADD CONSTRAINT "charge_reverses_id_fkey" FOREIGN KEY ("reverses_id") REFERENCES "credit"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "charge" ADD CONSTRAINT "charge_fee_invoice_id_fkey" FOREIGN KEY ("fee_invoice_id") REFERENCES "fee_invoice"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "credit" ADD CONSTRAINT "credit_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "credit" ADD CONSTRAINT "credit_fund_id_fkey" FOREIGN KEY ("fund_id") REFERENCES "fund"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "credit" ADD CONSTRAINT "credit_reduces_id_fkey" FOREIGN KEY ("reduces_id") REFERENCES "charge"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "allocation" ADD CONSTRAINT "allocation_credit_id_fkey" FOREIGN KEY ("credit_id") REFERENCES "credit"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "allocation" ADD CONSTRAINT "allocation_charge_id_fkey" FOREIGN KEY ("charge_id") REFERENCES "charge"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "transfer" ADD CONSTRAINT "transfer_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "adjustment" ADD CONSTRAINT "adjustment_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "meter" ADD CONSTRAINT "meter_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "meter" ADD CONSTRAINT "meter_service_id_fkey" FOREIGN KEY ("service_id") REFERENCES "service"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "meter" ADD CONSTRAINT "meter_master_id_fkey" FOREIGN KEY ("master_id") REFERENCES "meter"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "reading" ADD CONSTRAINT "reading_meter_id_fkey" FOREIGN KEY ("meter_id") REFERENCES "meter"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "field_order" ADD CONSTRAINT "field_order_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "sent_reading" ADD CONSTRAINT "sent_reading_meter_id_fkey" FOREIGN KEY ("meter_id") REFERENCES "meter"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "payment" ADD CONSTRAINT "payment_credit_id_fkey" FOREIGN KEY ("credit_id") REFERENCES "credit"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "batch_item" ADD CONSTRAINT "batch_item_batch_id_fkey" FOREIGN KEY ("batch_id") REFERENCES "payment_batch"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "batch_item" ADD CONSTRAINT "batch_item_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "application" ADD CONSTRAINT "application_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "account"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "application" ADD CONSTRAINT "application_property_id_fkey" FOREIGN KEY ("property_id") REFERENCES "property"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "permit" ADD CONSTRAINT "permit_application_id_fkey" FOREIGN KEY ("application_id") REFERENCES "application"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "inspection" ADD CONSTRAINT "inspection_application_id_fkey" FOREIGN KEY ("application_id") REFERENCES "application"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "reservation" ADD CONSTRAINT "reservation_application_id_fkey" FOREIGN KEY ("application_id") REFERENCES "application"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "tap" ADD CONSTRAINT "tap_application_id_fkey" FOREIGN KEY ("application_id") REFERENCES "application"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "tap" ADD CONSTRAINT "tap_reservation_id_fkey" FOREIGN KEY ("reservation_id") REFERENCES "reservation"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "tap" ADD CONSTRAINT "tap_property_id_fkey" FOREIGN KEY ("property_id") REFERENCES "property"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "escrow" ADD CONSTRAINT "escrow_application_id_fkey" FOREIGN KEY ("application_id") REFERENCES "application"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "escrow_outlay" ADD CONSTRAINT "escrow_outlay_escrow_id_fkey" FOREIGN KEY ("escrow_id") REFERENCES "escrow"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "rate_study" ADD CONSTRAINT "rate_study_draft_id_fkey" FOREIGN KEY ("draft_id") REFERENCES "rate_draft"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "rate_book_revision" ADD CONSTRAINT "rate_book_revision_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "fund" ADD CONSTRAINT "fund_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "cycle" ADD CONSTRAINT "cycle_utility_id_fkey" FOREIGN KEY ("utility_id") REFERENCES "utility"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
