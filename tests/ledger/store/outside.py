"""What an operator does to a store behind the product's back."""

import sqlite3
from contextlib import closing

import psycopg


def connected(location):
    return closing((psycopg.connect if "://" in location else sqlite3.connect)(location))


def sql(location, statement):
    with connected(location) as connection, connection:
        cursor = connection.execute(statement)
        return sorted(cursor.fetchall()) if cursor.description else None
