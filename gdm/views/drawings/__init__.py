"""Fault trees and event trees, laid out as plain shapes. The workbench and the pictures both draw these."""
