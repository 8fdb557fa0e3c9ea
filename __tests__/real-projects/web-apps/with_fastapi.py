import sqlite3

from fastapi import FastAPI

app = FastAPI()


@app.get("/")
def front_page():
    with sqlite3.connect("notes.db") as database:
        database.execute("create table if not exists visits (at)")
        database.execute("insert into visits values (1)")
        (visits,) = database.execute("select count(*) from visits").fetchone()
    return f"{visits} visits"  # FRONT PAGE
