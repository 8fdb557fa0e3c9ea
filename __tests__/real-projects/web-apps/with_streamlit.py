import sqlite3

import streamlit as st

with sqlite3.connect("notes.db") as database:
    database.execute("create table if not exists visits (at)")
    database.execute("insert into visits values (1)")
    (visits,) = database.execute("select count(*) from visits").fetchone()

assert st.get_option("theme.primaryColor") == "#ff8000"
st.write(f"{visits} visits")  # FRONT PAGE
