BEGIN TRANSACTION;
CREATE TABLE account (key TEXT NOT NULL, port INTEGER NOT NULL);
INSERT INTO "account" VALUES('dGhlIGtleSBvZiBhIHNhbmRib3ggaW4gYSB0ZXN0',0);
CREATE TABLE changes (
    serial INTEGER PRIMARY KEY AUTOINCREMENT, container INTEGER NOT NULL, lsn INTEGER NOT NULL,
    epk TEXT NOT NULL, key TEXT NOT NULL, id TEXT NOT NULL, operation TEXT NOT NULL,
    ts INTEGER NOT NULL, item INTEGER, previous INTEGER, body TEXT
  );
INSERT INTO "changes" VALUES(1261,5,1,'2DB2208F271D9D7D8FF6B0A8F30C0105','["k0"]','i0000','create',1797642375,NULL,NULL,NULL);
INSERT INTO "changes" VALUES(1262,5,2,'1B6D8633F5F6BE40E122A7A6EE7CB5E6','["k1"]','i0001','create',1797642375,NULL,NULL,NULL);
INSERT INTO "changes" VALUES(1263,5,3,'2DB6FA7EFBF65628592E5B2C9E92BBE0','["k2"]','i0002','create',1797642375,NULL,NULL,NULL);
INSERT INTO "changes" VALUES(1264,5,4,'07A4B84BC508A3B3D2BF1FB9C22C53B8','["k3"]','i0003','create',1797642375,NULL,NULL,NULL);
INSERT INTO "changes" VALUES(1265,5,5,'355B2E239402FBC7089A95A6F321C8E7','["k4"]','i0004','create',1797642375,NULL,NULL,NULL);
INSERT INTO "changes" VALUES(1266,5,6,'378867E4430E67857ACE5C908374FE16','[null]','odd','create',1797642375,NULL,NULL,NULL);
CREATE TABLE containers (
    serial INTEGER PRIMARY KEY AUTOINCREMENT, database INTEGER NOT NULL, id TEXT NOT NULL,
    ts INTEGER NOT NULL, revision INTEGER NOT NULL DEFAULT 0, throughput TEXT,
    definition TEXT NOT NULL, ranges TEXT NOT NULL, forgotten INTEGER NOT NULL DEFAULT 0,
    UNIQUE (database, id)
  );
INSERT INTO "containers" VALUES(5,1450834467,'people',1797642375,0,'{"manual":400}','{"id":"people","partitionKey":{"paths":["/pk"],"kind":"Hash","version":2}}','[{"id":"0","min":"","max":"20000000000000000000000000000000","from":0,"to":0.5,"parents":[]},{"id":"2","min":"20000000000000000000000000000000","max":"30000000000000000000000000000000","from":0.5,"to":0.75,"parents":["1"]},{"id":"3","min":"30000000000000000000000000000000","max":"FF","from":0.75,"to":1,"parents":["1"]}]',0);
CREATE TABLE databases (
    serial INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, ts INTEGER NOT NULL,
    throughput TEXT
  );
INSERT INTO "databases" VALUES(1450834467,'samples',1797642375,NULL);
CREATE TABLE items (
    serial INTEGER PRIMARY KEY, container INTEGER NOT NULL, epk TEXT NOT NULL, key TEXT NOT NULL,
    id TEXT NOT NULL, change INTEGER NOT NULL, lsn INTEGER NOT NULL, ts INTEGER NOT NULL,
    ttl INTEGER, expires INTEGER, body TEXT NOT NULL
  );
INSERT INTO "items" VALUES(1261,5,'2DB2208F271D9D7D8FF6B0A8F30C0105','["k0"]','i0000',1261,1,1797642375,NULL,NULL,'{"id":"i0000","pk":"k0","n":0,"_rid":"I-p5VoAAAAXtBAAAAAAAAA==","_self":"dbs/I-p5Vg==/colls/I-p5VoAAAAU=/docs/I-p5VoAAAAXtBAAAAAAAAA==/","_etag":"\"00000000-0000-0000-0000-0000000004ed\"","_attachments":"attachments/","_ts":1797642375}');
INSERT INTO "items" VALUES(1262,5,'1B6D8633F5F6BE40E122A7A6EE7CB5E6','["k1"]','i0001',1262,2,1797642375,NULL,NULL,'{"id":"i0001","pk":"k1","n":1,"_rid":"I-p5VoAAAAXuBAAAAAAAAA==","_self":"dbs/I-p5Vg==/colls/I-p5VoAAAAU=/docs/I-p5VoAAAAXuBAAAAAAAAA==/","_etag":"\"00000000-0000-0000-0000-0000000004ee\"","_attachments":"attachments/","_ts":1797642375}');
INSERT INTO "items" VALUES(1263,5,'2DB6FA7EFBF65628592E5B2C9E92BBE0','["k2"]','i0002',1263,3,1797642375,NULL,NULL,'{"id":"i0002","pk":"k2","n":2,"_rid":"I-p5VoAAAAXvBAAAAAAAAA==","_self":"dbs/I-p5Vg==/colls/I-p5VoAAAAU=/docs/I-p5VoAAAAXvBAAAAAAAAA==/","_etag":"\"00000000-0000-0000-0000-0000000004ef\"","_attachments":"attachments/","_ts":1797642375}');
INSERT INTO "items" VALUES(1264,5,'07A4B84BC508A3B3D2BF1FB9C22C53B8','["k3"]','i0003',1264,4,1797642375,NULL,NULL,'{"id":"i0003","pk":"k3","n":3,"_rid":"I-p5VoAAAAXwBAAAAAAAAA==","_self":"dbs/I-p5Vg==/colls/I-p5VoAAAAU=/docs/I-p5VoAAAAXwBAAAAAAAAA==/","_etag":"\"00000000-0000-0000-0000-0000000004f0\"","_attachments":"attachments/","_ts":1797642375}');
INSERT INTO "items" VALUES(1265,5,'355B2E239402FBC7089A95A6F321C8E7','["k4"]','i0004',1265,5,1797642375,NULL,NULL,'{"id":"i0004","pk":"k4","n":4,"_rid":"I-p5VoAAAAXxBAAAAAAAAA==","_self":"dbs/I-p5Vg==/colls/I-p5VoAAAAU=/docs/I-p5VoAAAAXxBAAAAAAAAA==/","_etag":"\"00000000-0000-0000-0000-0000000004f1\"","_attachments":"attachments/","_ts":1797642375}');
INSERT INTO "items" VALUES(1266,5,'378867E4430E67857ACE5C908374FE16','[null]','odd',1266,6,1797642375,NULL,NULL,'{"id":"odd","pk":null,"n":"text","big":9007199254740993,"_rid":"I-p5VoAAAAXyBAAAAAAAAA==","_self":"dbs/I-p5Vg==/colls/I-p5VoAAAAU=/docs/I-p5VoAAAAXyBAAAAAAAAA==/","_etag":"\"00000000-0000-0000-0000-0000000004f2\"","_attachments":"attachments/","_ts":1797642375}');
CREATE INDEX items_by_key ON items (container, epk, id);
CREATE INDEX items_by_serial ON items (container, serial, epk);
CREATE INDEX items_by_lsn ON items (container, lsn, epk, ts);
CREATE INDEX items_by_expiry ON items (container, expires) WHERE expires IS NOT NULL;
CREATE INDEX changes_by_lsn ON changes (container, lsn);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('databases',1450834467);
INSERT INTO "sqlite_sequence" VALUES('containers',5);
INSERT INTO "sqlite_sequence" VALUES('changes',1266);
COMMIT;
PRAGMA user_version = 1;
